#include "import/gltf/json.h"

#include "base/memory.h"
#include "import/text/encoding.h"
#include "import/text/number.h"
#include "import/text/words.h"

#include <stdarg.h>
#include <stdio.h>

#define JSMN_STATIC
#define JSMN_STRICT
#define JSMN_PARENT_LINKS
#include <jsmn.h>

/* jsmn's time grows with the square of the depth, so it is checked after every few tokens. */
enum { DEEPEST_NESTING = 512, TOKENS_PER_ROUND = 4096, LONGEST_NUMBER = 400 };

static const jsmntok_t *token_at(const JsonDocument *document, int32_t index) {
    return (const jsmntok_t *)document->tokens + index;
}

static const jsmntok_t *token_of(Json value) { return token_at(value.document, value.token); }
static bool has_type(Json value, jsmntype_t type) { return json_exists(value) && token_of(value)->type == type; }
static const char *start_of(Json value) { return value.document->text + token_of(value)->start; }
static size_t length_of(Json value) { return (size_t)(token_of(value)->end - token_of(value)->start); }

static inline bool is_spelled(Json value, jsmntype_t type, const char *text) {
    return has_type(value, type) && length_of(value) == strlen(text) &&
           memcmp(start_of(value), text, length_of(value)) == 0;
}

/* Most are indices, which need no copy. */
static bool read_number(double *number, Json value) {
    if (!has_type(value, JSMN_PRIMITIVE) || length_of(value) >= LONGEST_NUMBER) return false;
    const char *at = start_of(value);
    uint32_t whole = 0;
    for (; at - start_of(value) < 9 && text_is_digit(*at); at++) whole = 10 * whole + (uint32_t)(*at - '0');
    *number = whole;
    if (at == start_of(value) + length_of(value)) return true;
    char word[LONGEST_NUMBER];
    memcpy(word, start_of(value), length_of(value));
    word[length_of(value)] = '\0';
    const char *cursor = word;
    return number_read(number, 1, &cursor) == 1 && !*cursor;
}

/* ---------- Parsing: jsmn finds the tokens, but lets most faults of punctuation pass ---------- */

static char character_before(const JsonDocument *document, const char *at) {
    while (at > document->text && text_is_blank(at[-1])) at--;
    return (char)(at > document->text ? at[-1] : 0);
}

/* `parent` is the container or the member's name that a token at `at` would belong to. */
static bool refuse(const JsonDocument *document, const char *at, int32_t parent) {
    const bool in_object = parent >= 0 && token_at(document, parent)->type == JSMN_OBJECT;
    const char before = character_before(document, at);
    const char *expected = "a comma or a closing bracket";
    if (in_object && before == '"') expected = "a colon";
    if (strchr(":[{,", before)) expected = in_object ? "a name in quotes" : "a value";
    if (parent < 0) expected = "the end";
    return source_error(document->source, at, "not valid JSON: expected %s, found '%.*s'", expected,
                        text_quoted_length(at), at);
}

static bool check_start(const JsonDocument *document, int32_t index) {
    const Json value = {document, index};
    const int32_t parent = token_of(value)->parent;
    const char *at = start_of(value) - has_type(value, JSMN_STRING);
    if (parent < 0) return index == 0 || refuse(document, at, parent);
    const jsmntok_t *owner = token_at(document, parent);
    const bool is_first = index == parent + 1, is_member = owner->type != JSMN_OBJECT && owner->type != JSMN_ARRAY;
    const char wanted = (char)(is_member ? ':' : is_first ? document->text[owner->start] : ',');
    const bool has_name =
        !is_member || (is_first && owner->parent >= 0 && token_at(document, owner->parent)->type == JSMN_OBJECT);
    double number = 0;
    const bool is_word = !has_type(value, JSMN_PRIMITIVE) || json_is_true(value) || json_is_false(value) ||
                         is_spelled(value, JSMN_PRIMITIVE, "null") || read_number(&number, value);
    if (character_before(document, at) != wanted || !has_name || !is_word) return refuse(document, at, parent);
    /* Until all tokens are there, `after` holds their depths. */
    document->after[index] = document->after[parent] + 1;
    return document->after[index] <= DEEPEST_NESTING ||
           source_error(document->source, at, "its JSON is nested too deeply");
}

static bool check_end(const JsonDocument *document, int32_t index) {
    const jsmntok_t *token = token_at(document, index);
    if (token->parent >= 0 && token_at(document, token->parent)->type == JSMN_OBJECT && token->size == 0)
        return refuse(document, text_skip_blanks(document->text + token->end + 1), token->parent);
    if (token->type != JSMN_OBJECT && token->type != JSMN_ARRAY) return true;
    const char *closer = document->text + token->end - 1;
    return character_before(document, closer) != ',' || refuse(document, closer, index);
}

static bool find_tokens(JsonDocument *document, size_t size) {
    jsmn_parser parser;
    jsmn_init(&parser);
    size_t token_capacity = 0, after_capacity = 0;
    int result = JSMN_ERROR_NOMEM;
    while (result == JSMN_ERROR_NOMEM) {
        const unsigned room = parser.toknext + TOKENS_PER_ROUND;
        if (!memory_reserve(&document->tokens, &token_capacity, room, sizeof(jsmntok_t)) ||
            !memory_reserve(&document->after, &after_capacity, room, sizeof *document->after))
            return source_out_of_memory(document->source);
        document->after[0] = 0;
        result = jsmn_parse(&parser, document->text, size, document->tokens, room);
        /* jsmn leaves a token empty if it is a bracket where a name should be. */
        for (; document->count < (int32_t)parser.toknext && token_at(document, document->count)->start >= 0;
             document->count++)
            if (!check_start(document, document->count)) return false;
    }
    if (result == JSMN_ERROR_PART)
        return source_error(document->source, document->text + size, "the file is cut short: its JSON ends early");
    return result >= 0 || refuse(document, document->text + parser.pos, parser.toksuper);
}

bool json_check_size(const SourceFile *source, uint64_t size) {
    return size <= INT32_MAX || source_error(source, NULL, "its JSON is larger than the limit of 2 GiB");
}

bool json_parse(JsonDocument *document, const SourceFile *source, const char *text, size_t size) {
    *document = (JsonDocument){.source = source, .text = text};
    if (!json_check_size(source, size) || !find_tokens(document, size)) return false;
    for (int32_t i = 0; i < document->count; i++) {
        if (!check_end(document, i)) return false;
        document->after[i] = i + 1;
    }
    for (int32_t i = document->count - 1; i > 0; i--) {
        int32_t *after_parent = &document->after[token_at(document, i)->parent];
        if (*after_parent < document->after[i]) *after_parent = document->after[i];
    }
    return true;
}

void json_free(JsonDocument *document) {
    memory_free(document->tokens);
    memory_free(document->after);
    *document = (JsonDocument){0};
}

/* ---------- Values ---------- */

size_t json_count(Json container) {
    return has_type(container, JSMN_ARRAY) || has_type(container, JSMN_OBJECT) ? (size_t)token_of(container)->size : 0;
}

Json json_first(Json container) {
    return json_count(container) > 0 ? (Json){container.document, container.token + 1} : (Json){0};
}

Json json_next(Json element) {
    if (!json_exists(element)) return element;
    const int32_t *after = element.document->after, next = after[element.token];
    return next < after[token_of(element)->parent] ? (Json){element.document, next} : (Json){0};
}

static Json value_of(Json name) {
    const Json value = {name.document, name.token + 1};
    return is_spelled(value, JSMN_PRIMITIVE, "null") ? (Json){0} : value;
}

/* Most names differ in their first letter, which spares them a call. */
static inline bool is_named(Json member, const char *name) {
    const char first = *start_of(member);
    return (first == name[0] || first == '\\') && json_is_text(member, name);
}

Json json_member(Json object, const char *name) {
    if (!has_type(object, JSMN_OBJECT)) return (Json){0};
    const int32_t *after = object.document->after;
    for (Json member = {object.document, object.token + 1}; member.token < after[object.token];
         member.token = after[member.token])
        if (is_named(member, name)) return value_of(member);
    return (Json){0};
}

Json json_search(Json from, const char *name) {
    for (Json at = {from.document, from.token + 1}; at.token < from.document->count; at.token++)
        if (token_of(at)->size == 1 && is_named(at, name) && json_exists(value_of(at))) return value_of(at);
    return (Json){0};
}

double json_number(Json value, double fallback) {
    double number = 0;
    return read_number(&number, value) && number_fits_float(number) ? number : fallback;
}

bool json_numbers(double *numbers, size_t count, Json array) {
    double found[16];
    if (json_count(array) < count) return false;
    Json element = json_first(array);
    for (size_t i = 0; i < count; i++, element = json_next(element)) {
        found[i] = json_number(element, HUGE_VAL);
        if (found[i] == HUGE_VAL) return false;
    }
    memcpy(numbers, found, count * sizeof *numbers);
    return true;
}

bool json_is_true(Json value) { return is_spelled(value, JSMN_PRIMITIVE, "true"); }
bool json_is_false(Json value) { return is_spelled(value, JSMN_PRIMITIVE, "false"); }

const char *json_spelling(size_t *length, Json value) {
    *length = json_exists(value) ? length_of(value) : 0;
    return json_exists(value) ? start_of(value) : "";
}

/* ---------- Strings ---------- */

/* Reads \uXXXX as UTF-16, with its other half if that follows. jsmn has checked the digits. */
static char *unescape_unicode(char *to, const char **at) {
    uint8_t wide[4];
    size_t size = 0;
    const TextEncoding encoding = {.unit = 2, .big_endian = true};
    do {
        for (const char *digit = *at + 2; digit < *at + 6; digit += 2)
            wide[size++] = (uint8_t)(16 * text_hex_digit(digit[0]) + text_hex_digit(digit[1]));
        *at += 6;
    } while (size == 2 && text_ends_in_half_a_pair(wide, size, encoding) && strncmp(*at, "\\u", 2) == 0);
    return to + text_from_wide(to, wide, size, encoding);
}

/* Moves *at past one byte or escape, and returns the end of what that stands for. */
static char *unescape(char *to, const char **at) {
    static const char letters[] = "bfnrt", controls[] = "\b\f\n\r\t";
    const char *from = *at;
    if (from[0] == '\\' && from[1] == 'u') return unescape_unicode(to, at);
    *at += from[0] == '\\' ? 2 : 1;
    const char *letter = from[0] == '\\' ? strchr(letters, from[1]) : NULL;
    *to = (char)(letter ? controls[letter - letters] : (*at)[-1]);
    return to + 1;
}

bool json_is_text(Json value, const char *text) {
    if (!has_type(value, JSMN_STRING)) return false;
    const char *at = start_of(value), *end = at + length_of(value);
    for (; *text && *at == *text; text++) at++;
    for (; at < end && *text; text++) {
        char found[JSON_LONGEST_UNESCAPED];
        if (*at != *text && *at != '\\') return false;
        unescape(found, &at);
        if (found[0] != *text) return false;
    }
    return at == end && !*text;
}

size_t json_write_text(char *text, size_t size, Json value) {
    char *to = text;
    const char *at = has_type(value, JSMN_STRING) ? start_of(value) : NULL, *end = at ? at + length_of(value) : NULL;
    while (at != end && (size_t)(to - text) + JSON_LONGEST_UNESCAPED < size) {
        if (*at == '\\') {
            to = unescape(to, &at);
        } else {
            *to++ = *at++;
        }
    }
    *to = '\0';
    return (size_t)(to - text);
}

char *json_copy_text(Json value) {
    if (!has_type(value, JSMN_STRING)) return memory_copy_text("", 0);
    const size_t size = length_of(value) + JSON_LONGEST_UNESCAPED;
    char *text = memory_allocate(size, 1);
    if (text) json_write_text(text, size, value);
    return text;
}

/* ---------- Errors ---------- */

/* Puts the last step of the way to `value` in front of `path`, and returns where that step starts from. */
static Json prepend_step(char path[REPORT_LINE_SIZE], Json value) {
    const Json parent = {value.document, token_of(value)->parent};
    char step[64] = "";
    if (has_type(parent, JSMN_STRING)) {
        step[0] = '.';
        json_write_text(step + 1, sizeof step - 1, parent);
    } else if (has_type(parent, JSMN_ARRAY)) {
        size_t index = 0;
        for (Json element = json_first(parent); element.token != value.token; element = json_next(element)) index++;
        (void)snprintf(step, sizeof step, "[%zu]", index);
    }
    const size_t added = strlen(step), kept = strlen(path) + 1;
    if (added + kept > REPORT_LINE_SIZE) return parent;
    memmove(path + added, path, kept);
    memcpy(path, step, added); /* NOLINT(bugprone-not-null-terminated-result): the rest of the path follows */
    return parent;
}

bool json_error(Json value, const char *format, ...) {
    char cause[REPORT_LINE_SIZE], path[REPORT_LINE_SIZE] = "";
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    for (Json at = value; at.token > 0;) at = prepend_step(path, at);
    return source_error(value.document->source, start_of(value), "%s: %s", path + (path[0] == '.'), cause);
}
