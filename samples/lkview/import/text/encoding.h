/* Characters in the encodings that model files come in. */
#ifndef LKVIEW_TEXT_ENCODING_H
#define LKVIEW_TEXT_ENCODING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct TextEncoding {
    size_t unit; /* 1 for UTF-8 and code pages, 2 for UTF-16, 4 for UTF-32 */
    bool big_endian;
} TextEncoding;

/* From a byte-order mark, or from where the zero bytes of the first character are. */
TextEncoding text_detect_encoding(const uint8_t *start, size_t size);

/* Converts UTF-16 or UTF-32 to at most 2 * size bytes of UTF-8, and returns how many. */
size_t text_from_wide(char *utf8, const uint8_t *wide, size_t size, TextEncoding encoding);

/* True if the last UTF-16 unit of `wide` needs the next one to make a character. */
bool text_ends_in_half_a_pair(const uint8_t *wide, size_t size, TextEncoding encoding);

/* These two read a name as UTF-8 where it is that, and otherwise as Windows-1252. They return UTF-8 to release with
 * memory_free, or NULL if memory runs out. Names that differ only in letter case or encoding have one folded form. */
char *text_to_utf8(const char *name);
char *text_fold(const char *name);

#endif
