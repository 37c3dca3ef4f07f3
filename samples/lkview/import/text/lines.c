#include "import/text/lines.h"

#include "base/file.h"
#include "base/memory.h"
#include "import/text/encoding.h"
#include "import/text/words.h"

#include <string.h>

/* A block stays in the cache from the read to the parse. */
enum { BLOCK_SIZE = 1 << 16, BINARY_SAMPLE_SIZE = 256, PADDING = sizeof(uint64_t) };

typedef struct TextFile {
    TextLog *log;
    TextLimits limits;
    FILE *stream;
    uint64_t size, consumed;
    TextEncoding encoding;
    uint8_t *wide; /* a block of UTF-16 or UTF-32 before conversion */
    bool at_end, after_return;
    size_t line_feeds; /* before `piece` */
    size_t zero_line;  /* of the first zero byte, or 0 */
    bool warned_of_zeros;

    /* Offsets in `text`: where the current line starts, where its last continued piece starts, and how far there is
     * no line feed. */
    char *text;
    size_t start, piece, searched, end, capacity;
} TextFile;

static bool read_bytes(TextFile *file, void *bytes, size_t *size) {
    const size_t wanted = *size;
    if (!file_read_some(bytes, size, file->stream, file->log->path, file->log->report)) return false;
    file->at_end = *size < wanted;
    file->consumed += *size;
    return true;
}

static bool looks_binary(const uint8_t *bytes, size_t size) {
    size_t controls = 0;
    for (size_t i = 0; i < size; i++) controls += bytes[i] < '\t' || (bytes[i] > '\r' && bytes[i] < ' ');
    return controls > 2 && controls > size / 16;
}

/* Zero bytes at the end are padding, and say nothing about the rest. */
static bool detect_encoding(TextFile *file) {
    uint8_t sample[BINARY_SAMPLE_SIZE] = {0};
    size_t size = sizeof sample;
    if (!file_read_some(sample, &size, file->stream, file->log->path, file->log->report)) return false;
    (void)fseek(file->stream, 0, SEEK_SET);
    file->encoding = text_detect_encoding(sample, size);
    if (file->encoding.unit > 1) {
        file->wide = memory_allocate(BLOCK_SIZE + 2, 1);
        return file->wide || text_out_of_memory(file->log);
    }
    while (sample[0] != 0 && size > 0 && sample[size - 1] == 0) size--;
    return !looks_binary(sample, size) ||
           report_error(file->log->report, "%s: is not text: it may be compressed, or a compiler's object file",
                        file->log->path);
}

static bool read_wide_block(TextFile *file, char *block, size_t *size) {
    if (!read_bytes(file, file->wide, size)) return false;
    size_t other_half = text_ends_in_half_a_pair(file->wide, *size, file->encoding) ? 2 : 0;
    if (other_half && !read_bytes(file, file->wide + *size, &other_half)) return false;
    *size = text_from_wide(block, file->wide, *size + other_half, file->encoding);
    return true;
}

/* Leaves one line feed for each LF, CR LF or CR, without moving anything. */
static void unify_line_ends(TextFile *file, char *block, const char *end) {
    if (block == end) return;
    if (file->after_return && block[0] == '\n') block[0] = ' ';
    file->after_return = end[-1] == '\r';
    for (char *at = block; (at = memchr(at, '\r', (size_t)(end - at))); at++) {
        if (at + 1 == end || at[1] != '\n') *at = '\n';
    }
}

static size_t count_line_feeds(const char *at, const char *end) {
    size_t count = 0;
    for (; at < end; at++) count += *at == '\n';
    return count;
}

/* ZBrush ends every file with a zero byte, so the first is damage only once more than blanks follow it. */
static void blank_zero_bytes(TextFile *file, char *block, const char *end) {
    char *at = file->zero_line && !file->warned_of_zeros ? block : memchr(block, 0, (size_t)(end - block));
    if (at && !file->zero_line) {
        file->zero_line = file->line_feeds + count_line_feeds(block, at) + 1;
        *at = ' ';
    }
    for (; at && at < end; at++) {
        if (!text_is_blank(*at) && !file->warned_of_zeros) {
            file->log->line = file->zero_line;
            text_warning(file->log, "zero bytes, read as blanks; the file may be damaged");
            file->warned_of_zeros = true;
        }
        if (!*at) *at = ' ';
    }
}

static void drop_finished_lines(TextFile *file) {
    if (file->start == 0) return;
    memmove(file->text, file->text + file->start, file->end - file->start);
    file->piece -= file->start;
    file->end -= file->start;
    file->start = 0;
}

static bool read_block(TextFile *file) {
    drop_finished_lines(file);
    file->searched = file->end;
    if (file->end > file->limits.line_bytes)
        return text_error(file->log, "the line is longer than the limit of %zu bytes", file->limits.line_bytes);
    if (!memory_reserve(&file->text, &file->capacity, file->end + 2 * ((size_t)BLOCK_SIZE + PADDING), 1))
        return text_out_of_memory(file->log);
    char *block = file->text + file->end;
    size_t size = BLOCK_SIZE;
    if (!(file->wide ? read_wide_block(file, block, &size) : read_bytes(file, block, &size))) return false;
    unify_line_ends(file, block, block + size);
    blank_zero_bytes(file, block, block + size);
    /* One ends the last line, and another if that line asks to be continued. */
    for (int i = 0; file->at_end && i < 2; i++) block[size++] = '\n';
    memset(block + size, 0, PADDING);
    file->end += size;
    report_progress(file->log->report, "reading",
                    file->consumed < file->size ? (double)file->consumed / (double)file->size : 1);
    return true;
}

/* A backslash in a comment, or after a letter in an argument, is the end of a Windows folder name. */
static bool asks_to_be_continued(const char *piece, const char *end) {
    if (end == piece || end[-1] != '\\' || memchr(piece, '#', (size_t)(end - piece))) return false;
    const char *keyword_end = text_skip_word(text_skip_blanks(piece));
    return keyword_end == end || text_lower(end[-2]) < 'a' || text_lower(end[-2]) > 'z';
}

/* Files that were joined have byte-order marks in the middle too. */
static const char *skip_margin(const char *line) {
    line = text_skip_blanks(line);
    while (line[0] == '\xef' && line[1] == '\xbb' && line[2] == '\xbf') line = text_skip_blanks(line + 3);
    return line;
}

static bool read_whole_lines(TextFile *file, TextLineReader read_line, void *context) {
    for (char *feed; (feed = memchr(file->text + file->searched, '\n', file->end - file->searched));) {
        char *piece = file->text + file->piece, *end = feed;
        if (file->piece == file->start) file->log->line = file->line_feeds + 1;
        file->line_feeds++;
        file->piece = file->searched = (size_t)(feed + 1 - file->text);
        while (end > piece && text_is_blank(end[-1])) end--;
        if (asks_to_be_continued(piece, end)) {
            end[-1] = *feed = ' ';
            continue;
        }
        while (end > file->text + file->start && text_is_blank(end[-1])) end--;
        *end = '\0';
        const char *line = skip_margin(file->text + file->start);
        file->start = file->piece;
        if (*line && !read_line(context, line)) return false;
    }
    if (file->piece == file->start) file->log->line = file->line_feeds + 1;
    return true;
}

bool text_read_lines(TextLog *log, TextLimits limits, TextLineReader read_line, void *context) {
    TextFile file = {.log = log, .limits = limits};
    file.stream = file_open(log->path, &file.size, log->report);
    if (!file.stream) return false;
    log->file_bytes = file.size;
    bool good = file_check_size(file.size, limits.file_bytes, log->path, log->report) && detect_encoding(&file);
    while (good && !file.at_end) good = read_block(&file) && read_whole_lines(&file, read_line, context);
    memory_free(file.text);
    memory_free(file.wide);
    (void)fclose(file.stream);
    return good;
}
