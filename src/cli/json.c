#include "cli/json.h"

#include "base/encoding.h"

#include <stdlib.h>

json_t *nb_json_text(const char *text)
{
    json_t *value = text ? json_string(text) : json_null();
    if (value || !text)
        return value;
    const size_t length = strlen(text);
    char *decoded = malloc(NB_DECODED_SIZE(length) + NB_DECODED_SIZE(0));
    if (!decoded)
        return NULL;
    nb_decoder decoder = {.unit = 1};
    size_t size = nb_decode(&decoder, text, length, decoded);
    size += nb_decode(&decoder, "", 0, decoded + size);
    value = json_stringn(decoded, size);
    free(decoded);
    return value;
}

static int write_escaped(const char *bytes, size_t length, void *data)
{
    const nb_sink *sink = data;
    for (const char *angle; (angle = memchr(bytes, '<', length)); bytes = angle + 1) {
        sink->write(sink->data, bytes, (size_t)(angle - bytes));
        nb_write(*sink, "\\u003c");
        length -= (size_t)(angle - bytes) + 1;
    }
    sink->write(sink->data, bytes, length);
    return 0;
}

void nb_write_json(nb_ctx *cx, nb_sink sink, json_t *value)
{
    const int flags = JSON_COMPACT | JSON_ENCODE_ANY | JSON_REAL_PRECISION(6);
    const bool written = value && json_dump_callback(value, write_escaped, &sink, flags) == 0;
    json_decref(value);
    if (!written)
        nb_exhausted(cx, "Out of memory");
}

json_t *nb_json_with(json_t *object, const char *key, json_t *value)
{
    if (json_object_set_new(object, key, value) == 0)
        return object;
    json_decref(object);
    return NULL;
}

json_t *nb_json_appended(json_t *array, json_t *value)
{
    if (json_array_append_new(array, value) == 0)
        return array;
    json_decref(array);
    return NULL;
}
