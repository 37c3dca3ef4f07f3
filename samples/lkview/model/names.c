#include "model/names.h"

#include "base/memory.h"

#include <stdio.h>
#include <string.h>

bool names_add(Name *name, Names *names, const char *text, size_t length) {
    *name = NO_NAME;
    if (length == 0) return true;
    if (length > LONGEST_NAME) length = LONGEST_NAME;
    if (length >= UINT32_MAX - names->size ||
        !memory_reserve(&names->text, &names->capacity, names->size + length + 1, 1))
        return false;
    *name = (Name)names->size + 1;
    memcpy(names->text + names->size, text, length);
    names->size += length;
    names->text[names->size++] = '\0';
    return true;
}

static void describe_one(char *text, size_t size, const char *word, const char *name) {
    const size_t used = strlen(text);
    if (*name) (void)snprintf(text + used, size - used, "%s%s \"%.200s\"", used ? ", " : "", word, name);
}

void names_describe(char *text, size_t size, const Names *names, PartNames part) {
    static const char *const words[][2] = {[NAMES_NODE_AND_MESH] = {"node", "mesh"},
                                           [NAMES_OBJECT_AND_GROUP] = {"object", "group"},
                                           [NAMES_SOLID] = {"solid", ""}};
    text[0] = '\0';
    describe_one(text, size, words[names->kind][0], names_text(names, part.outer));
    describe_one(text, size, words[names->kind][1], names_text(names, part.inner));
}
