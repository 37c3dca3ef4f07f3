#include "import/assimp/fbx_records.h"

#include "base/bytes.h"
#include "import/text/number.h"
#include "import/text/words.h"

#include <stdlib.h>

enum { VERSION_OFFSET = 23, BINARY_HEADER_SIZE = 27, FIRST_WIDE_VERSION = 7500, ARRAY_HEADER_SIZE = 12 };

/* Deflate cannot shrink data by more. */
enum { MOST_GROWTH = 1032 };

static void begin_record(FbxRecord *record, size_t depth, const char *name, size_t length) {
    record->depth = depth;
    record->names[depth] = (FbxValue){.text = name, .length = length};
    record->count = 0;
    record->is_overstated = false;
    memset(record->values, 0, sizeof record->values);
}

static void add_value(FbxRecord *record, FbxValue value) {
    if (record->count < FBX_MOST_VALUES) record->values[record->count++] = value;
}

/* ---------- Binary ---------- */

uint32_t fbx_binary_version(const SourceFile *source) {
    const bool is_binary = source->size >= BINARY_HEADER_SIZE && strncmp(source->bytes, "Kaydara FBX Binary", 18) == 0;
    return is_binary ? bytes_uint32(source->bytes + VERSION_OFFSET) : 0;
}

/* Returns the value's size, or 0 where reading should stop. */
static size_t read_binary_value(FbxRecord *record, const char *at, size_t room) {
    static const char letters[] = "CYIFDL";
    static const NumberType types[] = {NUMBER_UINT8, NUMBER_INT16,  NUMBER_INT32,
                                       NUMBER_FLOAT, NUMBER_DOUBLE, NUMBER_DOUBLE};
    const char *letter = *at ? strchr(letters, *at) : NULL, *data = at + 1;
    if (letter && number_type_size(types[letter - letters]) < room) {
        const NumberType type = types[letter - letters];
        const int64_t whole = *at == 'L' ? (int64_t)bytes_uint64(data) : *at == 'I' ? (int32_t)bytes_uint32(data) : 0;
        add_value(record, (FbxValue){.number = *at == 'L' ? (double)whole : bytes_number(data, type), .whole = whole});
        return 1 + number_type_size(type);
    }
    if (*at == 'S' && room >= 5 && bytes_uint32(data) <= room - 5) {
        add_value(record, (FbxValue){.text = data + 4, .length = bytes_uint32(data)});
        return 5 + (size_t)bytes_uint32(data);
    }
    if (*at && strchr("dlfi", *at) && room > ARRAY_HEADER_SIZE)
        record->is_overstated =
            (uint64_t)bytes_uint32(data) * (strchr("dl", *at) ? 8 : 4) > (uint64_t)room * MOST_GROWTH;
    const bool is_plain_array = *at == 'd' && room > ARRAY_HEADER_SIZE && bytes_uint32(data + 4) == 0;
    for (size_t end = ARRAY_HEADER_SIZE + 8; is_plain_array && end < room && record->count < FBX_MOST_VALUES; end += 8)
        add_value(record, (FbxValue){.number = bytes_number(data + end - 8, NUMBER_DOUBLE)});
    return 0;
}

/* A record starts with where it ends, the number and size of its values, and its name. Its children follow those. */
static void visit_binary(const SourceFile *source, FbxVisitor visit, void *context) {
    const size_t width = fbx_binary_version(source) >= FIRST_WIDE_VERSION ? 8 : 4, header_size = 3 * width + 1;
    FbxRecord record = {0};
    size_t ends[FBX_DEPTHS + 1] = {source->size}, depth = 0, at = BINARY_HEADER_SIZE;
    for (;;) {
        const char *header = source->bytes + at;
        const bool has_room = depth < FBX_DEPTHS && ends[depth] - at >= header_size;
        const uint64_t end = !has_room ? 0 : width == 8 ? bytes_uint64(header) : bytes_uint32(header);
        if (end == 0 && depth == 0) return;
        if (end == 0) {
            at = ends[depth--];
            continue;
        }
        const size_t name_length = (uint8_t)header[3 * width], values_start = at + header_size + name_length;
        const uint64_t values_end = (uint64_t)values_start + bytes_uint32(header + 2 * width);
        if (end > ends[depth] || values_end > end) return;
        begin_record(&record, depth, header + header_size, name_length);
        for (size_t next = values_start, size = 1; next < values_end && size > 0; next += size)
            size = read_binary_value(&record, source->bytes + next, (size_t)values_end - next);
        visit(context, &record);
        ends[++depth] = (size_t)end;
        at = (size_t)values_end;
    }
}

/* ---------- Text ---------- */

static FbxValue read_word(const char *at, size_t length) {
    char word[64] = "";
    memcpy(word, at, length < sizeof word ? length : sizeof word - 1);
    FbxValue value = {.whole = strtoll(word, NULL, 10)};
    const char *cursor = word;
    number_read(&value.number, 1, &cursor);
    return value;
}

static void visit_text(const SourceFile *source, FbxVisitor visit, void *context) {
    FbxRecord record = {0};
    bool is_open = false;
    size_t depth = 0;
    for (const char *at = text_skip_blanks(source->bytes); *at; at = text_skip_blanks(at)) {
        size_t length = *at == ';'   ? strcspn(at, "\r\n")
                        : *at == '"' ? strcspn(at + 1, "\"") + 1
                                     : strcspn(at, " \t\r\n,{}:\";");
        const bool is_name = *at != ';' && at[length] == ':', is_brace = *at == '{' || *at == '}';
        if (is_open && (is_name || is_brace)) visit(context, &record);
        if (is_name || is_brace) is_open = is_name && depth < FBX_DEPTHS;
        if (is_brace) {
            depth = *at == '{' ? depth + 1 : depth - (depth > 0);
        } else if (is_open && is_name) {
            begin_record(&record, depth, at, length);
        } else if (is_open && *at != ',' && *at != ';' && record.count < FBX_MOST_VALUES) {
            record.is_overstated |= *at == '*' && strtoull(at + 1, NULL, 10) > source->size;
            add_value(&record, *at == '"' ? (FbxValue){.text = at + 1, .length = length - 1} : read_word(at, length));
        }
        if (length == 0 || is_name || (*at == '"' && at[length])) length++;
        at += length;
    }
}

void fbx_visit_records(const SourceFile *source, FbxVisitor visit, void *context) {
    (fbx_binary_version(source) > 0 ? visit_binary : visit_text)(source, visit, context);
}
