/* The words of a line, the same in any locale. */
#ifndef LKVIEW_TEXT_WORDS_H
#define LKVIEW_TEXT_WORDS_H

#include <stdbool.h>
#include <stddef.h>

/* Control characters count as blanks, which covers tabs, form feeds and the end-of-file mark of DOS. */
static inline bool text_is_blank(char c) { return (unsigned char)(c - 1) < ' '; }
static inline bool text_is_digit(char c) { return (unsigned char)(c - '0') < 10; }
static inline char text_lower(char c) { return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c); }

/* Its value, or -1. */
static inline int text_hex_digit(char c) {
    return text_is_digit(c) ? c - '0' : text_lower(c) >= 'a' && text_lower(c) <= 'f' ? text_lower(c) - 'a' + 10 : -1;
}

/* True at the end of the line and at a comment. */
static inline bool text_ends_data(char c) { return c == '\0' || c == '#'; }
static inline bool text_ends_word(char c) { return (unsigned char)c <= ' ' || c == '#'; }

static inline const char *text_skip_blanks(const char *at) {
    while (text_is_blank(*at)) at++;
    return at;
}

static inline const char *text_skip_word(const char *at) {
    while ((unsigned char)*at > ' ') at++;
    return at;
}

/* The length of the word at `at`, cut to what a message can quote with %.*s. */
static inline int text_quoted_length(const char *at) {
    const ptrdiff_t length = text_skip_word(at) - at;
    return length < 40 ? (int)length : 40;
}

/* If the text starts with `prefix`, which is in lower case, in any case: what follows it. Otherwise NULL. */
static inline const char *text_after_prefix(const char *at, const char *prefix) {
    for (; *prefix; prefix++, at++) {
        if (text_lower(*at) != *prefix) return NULL;
    }
    return at;
}

/* The same for a whole word, and it skips the blanks that follow. */
static inline const char *text_after_word(const char *at, const char *word) {
    at = text_after_prefix(at, word);
    return at && text_ends_word(*at) ? text_skip_blanks(at) : NULL;
}

/* The length of a name without the comment after it. 3ds Max calls things "Material #25", so # before a digit stays. */
static inline size_t text_length_before_comment(const char *name) {
    size_t length = 0;
    for (size_t i = 0; name[i]; i++) {
        if (name[i] == '#' && i > 0 && !text_is_digit(name[i + 1])) break;
        if (!text_is_blank(name[i])) length = i + 1;
    }
    return length;
}

#endif
