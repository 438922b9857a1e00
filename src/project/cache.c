#include "project/cache.h"

#include "os/files.h"
#include "os/paths.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* Entries are spread over folders by their first byte, and each folder has its share of the bound.
 * So a write has only a few neighbours to look at. */
enum { FOLDERS = 256, DEFAULT_MEGABYTES = 64, DISK_BLOCK = 4096, LARGEST_ENTRY = 1 << 26 };
enum { SECONDS_BETWEEN_TOUCHES = 3600 };

/* NULL if the user has no folder for caches. */
static const char *path_of(nb_ctx *cx, nb_digest key)
{
    const char *folder = nb_cache_folder(cx);
    return folder ? nb_format(cx, "%s/%02x/%016" PRIx64 "%016" PRIx64, folder,
                              (unsigned)(key.high >> 56), key.high, key.low)
                  : NULL;
}

/* Reading */

/* Sets `reader` on the whole file. It never waits for a pipe. */
static bool read_whole(nb_ctx *cx, const char *path, nb_reader *reader)
{
    nb_file_facts facts;
    NB_TRY(nb_facts_of_file(path, &facts) && facts.is_regular && facts.size <= LARGEST_ENTRY);
    char *bytes = nb_alloc(cx, (size_t)facts.size);
    const int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    NB_TRY(file >= 0);
    const bool whole = read(file, bytes, (size_t)facts.size) == (ssize_t)facts.size;
    if ((double)time(NULL) - facts.modified > SECONDS_BETWEEN_TOUCHES)
        (void)futimens(file, NULL);
    (void)close(file);
    *reader = (nb_reader){cx, bytes, bytes + facts.size, false};
    return whole;
}

/* An entry starts with this, so that it is of no use if it is damaged or under another name. */
static nb_digest checksum(nb_digest key, const char *body, size_t length)
{
    return nb_digest_join(key, nb_digest_of(body, length));
}

static nb_cache_entry get_entry(nb_reader *reader)
{
    nb_cache_entry entry = {.found = true, .passes = nb_get_number(reader)};
    for (size_t left = nb_get_count(reader); left > 0; left--) {
        const nb_digest key = nb_get_digest(reader);
        const char *result = nb_get_string(reader);
        NB_PUSH(reader->cx, entry.proofs, (nb_cached_proof){key, *result ? result : NULL});
    }
    entry.has_best_dialect = nb_get_number(reader);
    entry.best_dialect = (nb_dialect)nb_get_below(reader, NB_DIALECT_COUNT);
    entry.flawless = nb_get_number(reader);
    for (size_t left = nb_get_count(reader); left > 0; left--) {
        nb_cached_theorem theorem = {.name = nb_get_symbol(reader)};
        theorem.start = (uint32_t)nb_get_number(reader);
        theorem.end = (uint32_t)nb_get_number(reader);
        theorem.has_proof = nb_get_number(reader);
        NB_PUSH(reader->cx, entry.theorems, theorem);
    }
    entry.interface = nb_get_digest(reader);
    for (size_t left = nb_get_count(reader); left > 0; left--)
        NB_PUSH(reader->cx, entry.files, nb_get_symbol(reader));
    return entry;
}

nb_cache_entry nb_read_cache(nb_ctx *cx, nb_digest key)
{
    const char *path = path_of(cx, key);
    nb_reader reader;
    if (!path || !read_whole(cx, path, &reader))
        return (nb_cache_entry){0};
    const nb_digest sum = nb_get_digest(&reader);
    if (!nb_same_digest(sum, checksum(key, reader.next, (size_t)(reader.end - reader.next))))
        return (nb_cache_entry){0};
    const nb_cache_entry entry = get_entry(&reader);
    return !reader.failed && reader.next == reader.end ? entry : (nb_cache_entry){0};
}

/* Writing */

static void put_entry(nb_text *text, const nb_cache_entry *entry)
{
    nb_put_number(text, entry->passes);
    nb_put_number(text, entry->proofs.count);
    for (size_t i = 0; i < entry->proofs.count; i++) {
        const nb_cached_proof proof = entry->proofs.at[i];
        nb_put_digest(text, proof.key);
        nb_put_string(text, proof.result ? proof.result : "");
    }
    nb_put_number(text, entry->has_best_dialect);
    nb_put_number(text, entry->best_dialect);
    nb_put_number(text, entry->flawless);
    nb_put_number(text, entry->theorems.count);
    for (size_t i = 0; i < entry->theorems.count; i++) {
        const nb_cached_theorem theorem = entry->theorems.at[i];
        nb_put_string(text, theorem.name->text);
        nb_put_number(text, theorem.start);
        nb_put_number(text, theorem.end);
        nb_put_number(text, theorem.has_proof);
    }
    nb_put_digest(text, entry->interface);
    nb_put_number(text, entry->files.count);
    for (size_t i = 0; i < entry->files.count; i++)
        nb_put_string(text, entry->files.at[i]->text);
}

static bool write_and_close(int file, const char *bytes, size_t length)
{
    while (length > 0) {
        const ssize_t written = write(file, bytes, length);
        if (written <= 0) {
            (void)close(file);
            return false;
        }
        bytes += written;
        length -= (size_t)written;
    }
    return close(file) == 0;
}

/* Make goes by the time stamp, so a file that would not change still gets a new one. */
static bool touch_if_same(nb_ctx *cx, const char *path, const char *bytes, size_t length)
{
    nb_reader old;
    return read_whole(cx, path, &old) && (size_t)(old.end - old.next) == length &&
           memcmp(old.next, bytes, length) == 0 && utimensat(AT_FDCWD, path, NULL, 0) == 0;
}

bool nb_replace_file(nb_ctx *cx, const char *path, const char *bytes, size_t length)
{
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        /* Only a plain file is replaced; /dev/null counts as written. */
        errno = S_ISDIR(status.st_mode) ? EISDIR : EINVAL;
        return S_ISCHR(status.st_mode);
    }
    if (touch_if_same(cx, path, bytes, length))
        return true;
    const char *draft = NULL;
    int file = -1;
    for (unsigned n = 0; file < 0; n++) {
        draft = nb_path_beside(cx, path, nb_format(cx, ".%ld-%u.tmp", (long)getpid(), n));
        file = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        NB_TRY(file >= 0 || errno == EEXIST);
    }
    if (write_and_close(file, bytes, length) && rename(draft, path) == 0)
        return true;
    const int reason = errno;
    (void)unlink(draft);
    errno = reason;
    return false;
}

typedef struct neighbour {
    const char *path;
    nb_file_facts facts;
} neighbour;

static int compare_newest_first(const void *left, const void *right)
{
    const double first = ((const neighbour *)left)->facts.modified;
    const double second = ((const neighbour *)right)->facts.modified;
    return (first < second) - (first > second);
}

static uint64_t room_of_folder(void)
{
    const char *wanted = getenv("NABELLA_CACHE_MB");
    const uint64_t megabytes = wanted ? strtoull(wanted, NULL, 10) : 0;
    return ((megabytes > 0 && megabytes <= UINT32_MAX ? megabytes : DEFAULT_MEGABYTES) << 20) /
           FOLDERS;
}

static uint64_t size_on_disk(uint64_t size)
{
    return (size + DISK_BLOCK - 1) / DISK_BLOCK * DISK_BLOCK;
}

/* Removes the oldest files beside the entry at `path`, of `size` bytes, that do not fit with it. */
static void make_room(nb_ctx *cx, const char *path, size_t size)
{
    nb_file_names names = {0};
    NB_VECTOR(neighbour) others = {0};
    if (!nb_list_folder(cx, nb_path_beside(cx, path, "."), &names))
        return;
    for (size_t i = 0; i < names.count; i++) {
        neighbour other = {.path = nb_path_beside(cx, path, names.at[i])};
        if (strcmp(other.path, path) != 0 && nb_facts_of_file(other.path, &other.facts))
            NB_PUSH(cx, others, other);
    }
    if (others.count > 1)
        qsort(others.at, others.count, sizeof *others.at, compare_newest_first);
    const uint64_t room = room_of_folder();
    uint64_t used = size_on_disk(size);
    for (size_t i = 0; i < others.count; i++) {
        used += size_on_disk(others.at[i].facts.size);
        if (used > room)
            (void)unlink(others.at[i].path);
    }
}

static void write_entry(nb_ctx *cx, const char *path, const nb_text *text)
{
    if (nb_replace_file(cx, path, text->bytes.at, text->bytes.count)) {
        make_room(cx, path, text->bytes.count);
    } else if (errno == ENOENT) {
        const char *folder = nb_path_beside(cx, path, "");
        if (mkdir(folder, 0700) != 0)
            nb_make_folders_for(cx, path);
        (void)!nb_replace_file(cx, path, text->bytes.at, text->bytes.count);
    }
}

void nb_write_cache(nb_ctx *cx, nb_digest key, const nb_cache_entry *entry)
{
    const nb_arena_mark scratch = nb_arena_here(&cx->work);
    const char *path = path_of(cx, key);
    nb_text body = {.cx = cx};
    nb_text whole = {.cx = cx};
    put_entry(&body, entry);
    nb_put_digest(&whole, checksum(key, body.bytes.at, body.bytes.count));
    nb_text_bytes(&whole, body.bytes.at, body.bytes.count);
    if (path && whole.bytes.count <= LARGEST_ENTRY)
        write_entry(cx, path, &whole);
    nb_arena_release(&cx->work, scratch);
}
