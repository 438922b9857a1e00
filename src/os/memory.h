/* Memory from the system, by pages. */
#pragma once
#include <stdbool.h>
#include <stddef.h>

/* In bytes; 0 if it is not known. */
size_t nb_physical_memory(void);
/* Whether the process has a limit on its address space or its data, as `ulimit -v` sets. */
bool nb_memory_is_limited(void);

/* A range of zeroes that costs nothing until it is used; NULL if there is no room. */
void *nb_map_pages(size_t size);
void nb_unmap_pages(void *pages, size_t size);
/* Gives back the memory of the whole pages in a range, whose contents become unspecified. */
void nb_discard_pages(void *from, const void *to);
/* A hint for a range that will be used densely. */
void nb_prefer_large_pages(void *from, size_t size);
/* Asks for the pages of a range all at once, which costs less than a fault for each. */
void nb_fetch_pages(void *from, size_t size);
