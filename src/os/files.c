#include "os/files.h"

#include <dirent.h>
#include <stdlib.h>
#include <sys/stat.h>

#ifdef __APPLE__
#define MODIFIED st_mtimespec
#define CACHES_IN_HOME "Library/Caches"
#else
#define MODIFIED st_mtim
#define CACHES_IN_HOME ".cache"
#endif

bool nb_facts_of_file(const char *path, nb_file_facts *facts)
{
    struct stat status;
    NB_TRY(stat(path, &status) == 0);
    *facts =
        (nb_file_facts){S_ISDIR(status.st_mode), S_ISREG(status.st_mode), (uint64_t)status.st_size,
                        (double)status.MODIFIED.tv_sec + (double)status.MODIFIED.tv_nsec / 1e9};
    return true;
}

typedef struct listing {
    DIR *folder;
    nb_file_names names;
} listing;

static bool read_names(nb_ctx *cx, void *data)
{
    listing *list = data;
    for (const struct dirent *entry; (entry = readdir(list->folder));)
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            NB_PUSH(cx, list->names, nb_copy(cx, entry->d_name, strlen(entry->d_name) + 1));
    return true;
}

static int compare_names(const void *left, const void *right)
{
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

bool nb_list_folder(nb_ctx *cx, const char *path, nb_file_names *names)
{
    listing list = {.folder = opendir(path)};
    NB_TRY(list.folder);
    const bool whole = nb_protect(cx, read_names, &list);
    (void)closedir(list.folder);
    if (!whole)
        nb_exhausted(cx, "Out of memory");
    if (list.names.count > 1)
        qsort(list.names.at, list.names.count, sizeof *list.names.at, compare_names);
    *names = list.names;
    return true;
}

const char *nb_cache_folder(nb_ctx *cx)
{
    const char *caches = getenv("XDG_CACHE_HOME");
    const char *home = getenv("HOME");
    if (caches && caches[0] == '/')
        return nb_format(cx, "%s/nabella", caches);
    return home && home[0] == '/' ? nb_format(cx, "%s/" CACHES_IN_HOME "/nabella", home) : NULL;
}
