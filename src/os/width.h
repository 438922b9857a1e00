/* How wide a terminal is, and a character on it. */
#pragma once
#include <stddef.h>
#include <stdint.h>

/* In columns: 0, 1 or 2. It is 1 where the system has no UTF-8 locale to tell. */
size_t nb_character_width(uint32_t character);

typedef struct nb_terminal_size {
    size_t columns, rows;
} nb_terminal_size;

/* Of the terminal behind the descriptor `file`; 80 by 24 if the system does not tell. */
nb_terminal_size nb_size_of_terminal(int file);
