#include "import/text/name.h"

#include "base/memory.h"
#include "import/text/encoding.h"

#include <string.h>

static bool replace(Name *name, Names *names, const char *text, size_t length) {
    const char *old = names_text(names, *name);
    return (strncmp(old, text, length) == 0 && old[length] == '\0') || names_add(name, names, text, length);
}

bool text_set_name(Name *name, Names *names, const char *text, size_t length) {
    size_t ascii = 0;
    while (ascii < length && (unsigned char)text[ascii] < 0x80) ascii++;
    if (ascii == length) return replace(name, names, text, length);
    char *written = memory_copy_text(text, length), *utf8 = written ? text_to_utf8(written) : NULL;
    const bool is_set = utf8 && replace(name, names, utf8, strlen(utf8));
    memory_free(written);
    memory_free(utf8);
    return is_set;
}
