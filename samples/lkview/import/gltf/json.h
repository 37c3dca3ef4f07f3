/* JSON, over jsmn. A value is a small handle, and one that is absent gives every function its fallback. */
#ifndef LKVIEW_GLTF_JSON_H
#define LKVIEW_GLTF_JSON_H

#include "import/text/source.h"

typedef struct JsonDocument {
    const SourceFile *source;
    const char *text; /* inside the source's bytes */
    void *tokens;     /* jsmn's */
    int32_t *after;   /* for each token, the first that is not part of it */
    int32_t count;
} JsonDocument;

typedef struct Json {
    const JsonDocument *document; /* NULL if the value is absent or null */
    int32_t token;
} Json;

bool json_check_size(const SourceFile *source, uint64_t size);

/* The text must start with an object. Free the document whether or not this succeeds. */
bool json_parse(JsonDocument *document, const SourceFile *source, const char *text, size_t size);
void json_free(JsonDocument *document);

static inline bool json_exists(Json value) { return value.document != NULL; }
static inline Json json_root(const JsonDocument *document) { return (Json){document, 0}; }

Json json_member(Json object, const char *name);

/* The elements of an array, or the names of an object's members. */
size_t json_count(Json container);
Json json_first(Json container);
Json json_next(Json element);
#define JSON_FOR_EACH(element, container)                                                                              \
    for (Json element = json_first(container); json_exists(element); element = json_next(element))

/* The value of the next member called `name`, at any depth, after `from`. */
Json json_search(Json from, const char *name);

/* Numbers beyond a float's range count as absent. */
double json_number(Json value, double fallback);

/* False, with nothing changed, unless the array starts with so many numbers. At most 16. */
bool json_numbers(double *numbers, size_t count, Json array);

bool json_is_true(Json value);
bool json_is_false(Json value);

/* Whether it is a string that equals the text, with or without escapes. The text is ASCII that needs none. */
bool json_is_text(Json value, const char *text);

/* Any value as the file spells it, without a zero byte after it. It is empty if the value is absent. */
const char *json_spelling(size_t *length, Json value);

/* A string as UTF-8, and "" for anything else. NULL if memory runs out. Release it with memory_free. */
char *json_copy_text(Json value);

/* The most bytes that one escape, or two that look like a pair, can become. */
enum { JSON_LONGEST_UNESCAPED = 8 };

/* The same into `size` bytes, cut short when only that many are left. Returns its length. */
size_t json_write_text(char *text, size_t size, Json value);

/* "FILE:LINE: meshes[2].primitives[0]: CAUSE". Returns false. The value must exist. */
bool json_error(Json value, const char *format, ...) PRINTF_LIKE(2);

#endif
