#include "base/source.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

nb_source *nb_source_new(nb_ctx *cx, const char *path)
{
    const nb_source empty = {.path = nb_keep(cx, path, strlen(path) + 1)};
    return nb_keep(cx, &empty, sizeof empty);
}

static void reserve(nb_ctx *cx, nb_source *source, size_t more)
{
    if (more > NB_MAX_SOURCE_SIZE - source->length)
        nb_exhausted(cx, "The input is longer than the limit of 1 GiB");
    if (source->length + more <= source->capacity)
        return;
    const size_t capacity = 2 * source->length + more;
    char *text = nb_alloc_slowly(cx, &cx->lasting, capacity);
    if (source->length)
        memcpy(text, source->text, source->length);
    source->text = text;
    source->capacity = capacity;
}

void nb_source_append(nb_ctx *cx, nb_source *source, const char *bytes, size_t length)
{
    if (!length)
        return;
    reserve(cx, source, length);
    memcpy(source->text + source->length, bytes, length);
    source->length += length;
}

typedef struct reading {
    int file;
    nb_source *source;
} reading;

static bool fail_to_read(nb_ctx *cx, const char *path)
{
    return nb_fail(cx, "Cannot read \"%s\": %s", path, strerror(errno));
}

static bool read_to_end(nb_ctx *cx, void *data)
{
    const reading *from = data;
    struct stat status;
    if (fstat(from->file, &status) == 0 && S_ISREG(status.st_mode))
        reserve(cx, from->source, (size_t)status.st_size);
    for (;;) {
        nb_guard(cx);
        char block[16384];
        const ssize_t length = read(from->file, block, sizeof block);
        if (length == 0)
            return true;
        if (length > 0)
            nb_source_append(cx, from->source, block, (size_t)length);
        else if (errno != EINTR)
            return fail_to_read(cx, from->source->path);
    }
}

bool nb_source_read(nb_ctx *cx, const char *path, nb_source **source)
{
    *source = nb_source_new(cx, path);
    reading from = {open(path, O_RDONLY | O_CLOEXEC), *source};
    if (from.file < 0)
        return fail_to_read(cx, path);
    const bool complete = nb_protect(cx, read_to_end, &from);
    (void)close(from.file);
    return complete;
}

nb_position nb_source_position(const nb_source *source, size_t offset)
{
    nb_position position = {1, 1};
    for (size_t i = 0; i < offset && i < source->length; i++) {
        const unsigned char byte = (unsigned char)source->text[i];
        if (byte == '\n')
            position = (nb_position){position.line + 1, 1};
        else if ((byte & 0xC0) != 0x80)
            position.column++;
    }
    return position;
}
