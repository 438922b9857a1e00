#define _DEFAULT_SOURCE /* Anonymous mappings, and madvise. */
#include "os/memory.h"

#include <stdint.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

size_t nb_physical_memory(void)
{
    const long pages = sysconf(_SC_PHYS_PAGES);
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    return pages <= 0 ? 0 : (size_t)pages > SIZE_MAX / page ? SIZE_MAX : (size_t)pages * page;
}

static bool is_limited(int resource)
{
    struct rlimit limit;
    return getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY;
}

bool nb_memory_is_limited(void)
{
    return is_limited(RLIMIT_AS) || is_limited(RLIMIT_DATA);
}

void *nb_map_pages(size_t size)
{
    const int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;
    void *pages = mmap(NULL, size, PROT_READ | PROT_WRITE, flags, -1, 0);
    return pages == MAP_FAILED ? NULL : pages;
}

void nb_unmap_pages(void *pages, size_t size)
{
    (void)munmap(pages, size);
}

void nb_discard_pages(void *from, const void *to)
{
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *first = (char *)from + (page - (uintptr_t)from % page) % page;
    const char *end = (const char *)to - (uintptr_t)to % page;
#ifdef __APPLE__
    const int advice = MADV_FREE;
#else
    const int advice = MADV_DONTNEED;
#endif
    if (first < end)
        (void)madvise(first, (size_t)(end - first), advice);
}

void nb_prefer_large_pages(void *from, size_t size)
{
#ifdef MADV_HUGEPAGE
    (void)madvise(from, size, MADV_HUGEPAGE);
#else
    (void)from;
    (void)size;
#endif
}

void nb_fetch_pages(void *from, size_t size)
{
#ifdef MADV_POPULATE_WRITE
    const size_t before = (uintptr_t)from % (size_t)sysconf(_SC_PAGESIZE);
    (void)madvise((char *)from - before, before + size, MADV_POPULATE_WRITE);
#else
    (void)from;
    (void)size;
#endif
}
