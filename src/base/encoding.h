/* From bytes as editors save them to UTF-8 with LF line ends and no byte-order marks.
 *
 * A mark, or zero bytes in the first character, selects UTF-16 or UTF-32. Anything else is UTF-8,
 * in which a byte that fits no sequence is read as Windows-1252, the superset of Latin-1. */
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Input may be cut anywhere. A zeroed decoder is at the start of a text. */
typedef struct nb_decoder {
    uint8_t unit; /* Bytes in a code unit; 0 until the first character has shown it. */
    bool big_endian;
    bool after_return;
    uint8_t held_count; /* The start of a character whose rest has not come. */
    uint8_t held[4];
} nb_decoder;

/* The most that decoding `length` more bytes can write. */
#define NB_DECODED_SIZE(length) (3 * ((length) + 4))

/* Returns the number of bytes written to `out`. A `length` of 0 ends the text. */
size_t nb_decode(nb_decoder *decoder, const char *bytes, size_t length, char *out);

/* Reads one character of UTF-8, or one stray byte, and returns its length. Returns 0 if `length`
 * cuts a sequence short; `character` is then the first byte, read as a stray one. */
size_t nb_read_utf8(const char *text, size_t length, uint32_t *character);
