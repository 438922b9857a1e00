#include "session/paths.h"

#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

const char *nb_path_beside(nb_ctx *cx, const char *beside, const char *name)
{
    if (name[0] == '/')
        return name;
    const char *slash = beside ? strrchr(beside, '/') : NULL;
    return slash ? nb_format(cx, "%.*s/%s", (int)(slash - beside), beside, name)
                 : nb_format(cx, "./%s", name);
}

const char *nb_base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const nb_symbol *nb_canonical_path(nb_ctx *cx, const char *path)
{
    char resolved[PATH_MAX];
    return nb_intern(cx, realpath(path, resolved) ? resolved : path);
}

bool nb_file_exists(const char *path)
{
    return access(path, F_OK) == 0;
}
