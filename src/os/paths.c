#include "os/paths.h"

#include "os/build.h"

#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* A chain of imports through `..` makes ever longer paths. */
enum { LONGEST_UNTIDY_PATH = 256 };

const char *nb_path_beside(nb_ctx *cx, const char *beside, const char *name)
{
    if (name[0] == '/')
        return name;
    const char *slash = beside ? strrchr(beside, '/') : NULL;
    return slash ? nb_concatenate(cx, beside, (size_t)(slash + 1 - beside), name)
                 : nb_concatenate(cx, "./", 2, name);
}

const char *nb_with_suffix(nb_ctx *cx, const char *stem, const char *suffix)
{
    return nb_concatenate(cx, stem, strlen(stem), suffix);
}

const char *nb_base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool nb_has_suffix(const char *path, const char *suffix)
{
    const size_t length = strlen(path);
    return length >= strlen(suffix) && strcmp(path + length - strlen(suffix), suffix) == 0;
}

const nb_symbol *nb_canonical_path(nb_ctx *cx, const char *path)
{
    char resolved[PATH_MAX];
    if (realpath(path, resolved))
        return nb_intern(cx, resolved);
    if (!realpath(nb_path_beside(cx, path, "."), resolved))
        return nb_intern(cx, path);
    return nb_intern(cx, nb_format(cx, "%s/%s", resolved[1] ? resolved : "", nb_base_name(path)));
}

const char *nb_tidy_path(nb_ctx *cx, const char *path)
{
    char folder[PATH_MAX];
    if (!realpath(nb_path_beside(cx, path, "."), folder))
        return path;
    const char *whole = nb_format(cx, "%s/%s", folder[1] ? folder : "", nb_base_name(path));
    if (!getcwd(folder, sizeof folder))
        return whole;
    const char *relative =
        nb_relative_path(cx, nb_format(cx, "%s/", folder[1] ? folder : ""), whole);
    return path[0] == '/' && strncmp(relative, "../", 3) == 0 ? whole : relative;
}

bool nb_file_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

bool nb_is_regular_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool nb_is_same_file(const char *left, const char *right)
{
    struct stat first;
    struct stat second;
    return left && right && stat(left, &first) == 0 && stat(right, &second) == 0 &&
           S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

void nb_make_folders_for(nb_ctx *cx, const char *path)
{
    for (const char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/'))
        (void)mkdir(nb_format(cx, "%.*s", (int)(slash - path), path), 0777);
}

const char *nb_relative_path(nb_ctx *cx, const char *from, const char *to)
{
    if (from[0] != '/' || to[0] != '/')
        return to;
    size_t shared = 0;
    for (size_t i = 0; from[i] && from[i] == to[i]; i++)
        if (from[i] == '/')
            shared = i + 1;
    const char *way = to + shared;
    for (from += shared; *from; from++)
        if (*from == '/')
            way = nb_concatenate(cx, "../", 3, way);
    return way;
}

const char *nb_library_folder(nb_ctx *cx)
{
    static const char *const from_program[] = {NB_THEORIES_FROM_BIN, "theories"};
    static const char *const from_library[] = {NB_THEORIES_FROM_LIB, "../theories"};
    const char *library = nb_shared_library_path(cx);
    const char *code = library ? library : nb_program_path(cx);
    for (size_t i = 0; code && i < NB_COUNT_OF(from_program); i++) {
        const char *folder = nb_path_beside(cx, code, (library ? from_library : from_program)[i]);
        if (nb_file_exists(folder))
            return nb_canonical_path(cx, folder)->text;
    }
    return NB_THEORIES_DIR;
}

nb_file_names nb_search_folders(nb_ctx *cx, const char *script, const nb_symbol *load_path,
                                const char *name)
{
    nb_file_names folders = {0};
    NB_PUSH(cx, folders, name[0] == '/' ? "" : nb_path_beside(cx, script, ""));
    if (load_path && name[0] != '/')
        NB_PUSH(cx, folders, nb_path_beside(cx, script, nb_format(cx, "%s/", load_path->text)));
    /* A name that starts from the script's own folder is not looked for elsewhere. */
    if (name[0] == '/' || strncmp(name, "./", 2) == 0 || strncmp(name, "../", 3) == 0)
        return folders;
    for (const char *list = getenv("NABELLA_PATH"); list && *list; list += *list == ':') {
        const size_t length = strcspn(list, ":");
        if (length > 0)
            NB_PUSH(cx, folders, nb_format(cx, "%.*s/", (int)length, list));
        list += length;
    }
    const char *library = nb_library_folder(cx);
    NB_PUSH(cx, folders, nb_format(cx, "%s/", library));
    NB_PUSH(cx, folders, nb_format(cx, "%s/lib/", library));
    return folders;
}

const char *nb_find_source(nb_ctx *cx, const char *script, const nb_symbol *load_path,
                           const char *name, const char *suffix)
{
    const char *beside = nb_path_beside(cx, script, name);
    if (strlen(beside) > LONGEST_UNTIDY_PATH)
        beside = nb_tidy_path(cx, beside);
    if (nb_file_exists(nb_with_suffix(cx, beside, suffix)))
        return beside;
    const nb_file_names folders = nb_search_folders(cx, script, load_path, name);
    for (size_t i = 1; i < folders.count; i++)
        if (nb_file_exists(nb_format(cx, "%s%s%s", folders.at[i], name, suffix)))
            return nb_format(cx, "%s%s", folders.at[i], name);
    return beside;
}
