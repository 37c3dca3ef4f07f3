#include "app/warnings.h"

#include "base/memory.h"

#include <string.h>

static bool has_line(const Warnings *warnings, const char *line) {
    for (size_t i = 0; i < warnings->count; i++)
        if (strcmp(warnings->at[i].text, line) == 0) return true;
    return false;
}

/* A model may have thousands, each given once. The few others can come again with every frame or edit. */
static void add(Warnings *warnings, const char *line, LoadWork subject) {
    if (subject != WORK_MODEL && has_line(warnings, line)) return;
    if (!memory_reserve(&warnings->at, &warnings->capacity, warnings->count + 1, sizeof *warnings->at)) return;
    const Warning added = {memory_copy_text(line, strlen(line)), subject};
    if (added.text) warnings->at[warnings->count++] = added;
}

void warnings_add(Warnings *warnings, const char *line) { add(warnings, line, warnings->subject); }

void warnings_renew(Warnings *warnings, LoadWork work, const Warnings *fresh) {
    size_t kept = 0;
    for (size_t i = 0; i < warnings->count; i++) {
        const Warning old = warnings->at[i];
        if (old.subject != WORK_NONE && work_includes(work, old.subject)) {
            memory_free(old.text);
        } else {
            warnings->at[kept++] = old;
        }
    }
    warnings->count = kept;
    for (size_t i = 0; i < fresh->count; i++) add(warnings, fresh->at[i].text, fresh->at[i].subject);
}

void warnings_free(Warnings *warnings) {
    for (size_t i = 0; i < warnings->count; i++) memory_free(warnings->at[i].text);
    memory_free(warnings->at);
    *warnings = (Warnings){0};
}
