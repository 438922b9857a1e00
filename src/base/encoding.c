#include "base/encoding.h"

#include <string.h>

enum { BYTE_ORDER_MARK = 0xFEFF, REPLACEMENT = 0xFFFD };

static uint32_t from_windows_1252(uint8_t byte)
{
    static const uint16_t beyond_latin_1[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? beyond_latin_1[byte - 0x80] : byte;
}

static bool is_character(uint32_t code)
{
    return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF);
}

static size_t utf8_length(uint32_t character)
{
    return character < 0x80 ? 1 : character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;
}

size_t nb_read_utf8(const char *text, size_t length, uint32_t *character)
{
    const uint8_t *bytes = (const uint8_t *)text;
    *character = from_windows_1252(bytes[0]);
    if (bytes[0] < 0xC2 || bytes[0] > 0xF4)
        return 1;
    const size_t size = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    uint32_t code = bytes[0] & (0x7FU >> size);
    for (size_t i = 1; i < size; i++) {
        if (i == length)
            return 0;
        if ((bytes[i] & 0xC0) != 0x80)
            return 1;
        code = code << 6 | (bytes[i] & 0x3F);
    }
    if (!is_character(code) || utf8_length(code) != size)
        return 1;
    *character = code;
    return size;
}

static uint32_t held_unit(const nb_decoder *decoder, size_t start)
{
    uint32_t value = 0;
    for (size_t i = 0; i < decoder->unit; i++)
        value =
            value << 8 | decoder->held[start + (decoder->big_endian ? i : decoder->unit - 1 - i)];
    return value;
}

/* Like nb_read_utf8, for the bytes held and in the decoder's encoding. */
static size_t read_held(const nb_decoder *decoder, uint32_t *character)
{
    if (decoder->unit == 1)
        return nb_read_utf8((const char *)decoder->held, decoder->held_count, character);
    *character = REPLACEMENT;
    if (decoder->held_count < decoder->unit)
        return 0;
    const uint32_t first = held_unit(decoder, 0);
    if (is_character(first))
        *character = first;
    if (decoder->unit == 4 || first >> 10 != 0xD800 >> 10)
        return decoder->unit;
    if (decoder->held_count < 4)
        return 0;
    const uint32_t second = held_unit(decoder, 2);
    if (second >> 10 != 0xDC00 >> 10)
        return 2;
    *character = 0x10000 + ((first & 0x3FF) << 10 | (second & 0x3FF));
    return 4;
}

/* Leaves `unit` 0 while more bytes could change the answer. */
static void choose_encoding(nb_decoder *decoder, bool at_end)
{
    const uint8_t *start = decoder->held;
    const size_t known = decoder->held_count;
    const bool little = known >= 2 && (start[1] == 0 || (start[0] == 0xFF && start[1] == 0xFE));
    const bool big = known >= 2 && (start[0] == 0 || (start[0] == 0xFE && start[1] == 0xFF));
    if (!at_end && known < (little || big ? 4 : 2))
        return;
    decoder->big_endian = big;
    if (known == 4 && (big ? start[1] == 0 : little && start[2] == 0 && start[3] == 0))
        decoder->unit = 4;
    else
        decoder->unit = little || big ? 2 : 1;
}

static char *write_character(nb_decoder *decoder, uint32_t character, char *out)
{
    const bool ends_crlf = character == '\n' && decoder->after_return;
    decoder->after_return = character == '\r';
    if (ends_crlf || character == BYTE_ORDER_MARK)
        return out;
    const size_t size = utf8_length(character);
    for (size_t i = size - 1; i > 0; i--, character >>= 6)
        out[i] = (char)(0x80 | (character & 0x3F));
    out[0] = (char)(size > 1 ? 0xFF00U >> size | character : character == '\r' ? '\n' : character);
    return out + size;
}

static char *write_held(nb_decoder *decoder, bool at_end, char *out)
{
    if (!decoder->unit)
        choose_encoding(decoder, at_end);
    while (decoder->unit && decoder->held_count > 0) {
        uint32_t character = 0;
        size_t size = read_held(decoder, &character);
        if (size == 0 && !at_end)
            break;
        if (size == 0)
            size = decoder->unit == 1 ? 1 : decoder->held_count;
        out = write_character(decoder, character, out);
        decoder->held_count = (uint8_t)(decoder->held_count - size);
        memmove(decoder->held, decoder->held + size, decoder->held_count);
    }
    return out;
}

/* How many of `bytes`, in whole words, are ASCII without a carriage return. */
static size_t plain_length(const char *bytes, size_t length)
{
    const uint64_t ones = 0x0101010101010101U;
    size_t plain = 0;
    for (uint64_t word = 0; plain + sizeof word <= length; plain += sizeof word) {
        memcpy(&word, bytes + plain, sizeof word);
        /* A carriage return becomes 0, and the subtraction then sets its top bit. */
        if ((word | ((word ^ '\r' * ones) - ones)) & 0x80 * ones)
            break;
    }
    return plain;
}

size_t nb_decode(nb_decoder *decoder, const char *bytes, size_t length, char *out)
{
    char *const start = out;
    for (size_t i = 0; i < length;) {
        const bool idle = decoder->unit == 1 && !decoder->held_count && !decoder->after_return;
        const size_t plain = idle ? plain_length(bytes + i, length - i) : 0;
        if (plain > 0) {
            memcpy(out, bytes + i, plain);
            out += plain;
            i += plain;
        } else {
            decoder->held[decoder->held_count++] = (uint8_t)bytes[i++];
            out = write_held(decoder, false, out);
        }
    }
    return (size_t)((length ? out : write_held(decoder, true, out)) - start);
}
