/* expat takes more code and more time than this, and refuses files that Assimp reads, such as one with a bare &. */
#include "import/assimp/xml.h"

#include "import/text/number.h"
#include "import/text/words.h"

const char *xml_next_tag(const char *at) {
    while (at && (at = strchr(at, '<')) && strncmp(at, "<!--", 4) == 0) at = strstr(at, "-->");
    return at;
}

bool xml_is(const char *tag, const char *name) {
    const size_t length = strlen(name);
    return strncmp(tag + 1, name, length) == 0 && (tag[1 + length] == '>' || text_is_blank(tag[1 + length]));
}

const char *xml_find(const char *tag, const char *name, const char *end) {
    while (tag && (tag = xml_next_tag(tag + 1)) && !xml_is(tag, end))
        if (xml_is(tag, name)) return tag;
    return NULL;
}

const char *xml_content(const char *tag) {
    const char *end = tag + 1 + strcspn(tag + 1, "<>");
    return text_skip_blanks(end + (*end == '>'));
}

const char *xml_attribute(char value[XML_VALUE_SIZE], const char *tag, const char *name) {
    const size_t length = strlen(name);
    for (const char *at = tag + 1; *at && *at != '>' && *at != '<'; at++) {
        if (!text_is_blank(at[-1]) || strncmp(at, name, length) != 0 || at[length] != '=') continue;
        const char *quote = at + length + 1;
        if (*quote != '"' && *quote != '\'') return NULL;
        const char *start = quote + 1 + (quote[1] == '#');
        const size_t size = strcspn(start, *quote == '"' ? "\"<" : "'<");
        if (size >= XML_VALUE_SIZE) return NULL;
        memcpy(value, start, size);
        value[size] = '\0';
        return start;
    }
    return NULL;
}

bool xml_read_word(char word[XML_VALUE_SIZE], const char **at) {
    const size_t length = strcspn(*at, " \t\r\n<");
    if (length == 0 || length >= XML_VALUE_SIZE) return false;
    memcpy(word, *at, length);
    word[length] = '\0';
    *at = text_skip_blanks(*at + length);
    return true;
}

bool xml_read_number(double *number, const char **at) {
    char word[XML_VALUE_SIZE];
    const char *cursor = word;
    return xml_read_word(word, at) && number_read(number, 1, &cursor) == 1 && number_fits_float(*number);
}
