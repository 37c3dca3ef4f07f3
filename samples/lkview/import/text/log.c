#include "import/text/log.h"

#include <stdarg.h>
#include <stdio.h>

bool text_error(TextLog *log, const char *format, ...) {
    char message[TEXT_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    return report_error(log->report, "%s:%zu: %s", log->path, log->line, message);
}

bool text_out_of_memory(TextLog *log) { return report_out_of_memory(log->report, log->path); }

void text_warning(TextLog *log, const char *format, ...) {
    for (size_t i = 0; i < log->tally_count; i++) {
        if (log->tallies[i].format != format) continue;
        log->tallies[i].count++;
        return;
    }
    if (log->tally_count == TEXT_WARNING_KINDS) text_flush_warnings(log);
    TextTally *first = &log->tallies[log->tally_count++];
    *first = (TextTally){.format = format, .line = log->line, .count = 1};
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(first->message, sizeof first->message, format, arguments);
    va_end(arguments);
}

void text_flush_warnings(TextLog *log) {
    for (size_t i = 0; i < log->tally_count; i++) {
        const TextTally *tally = &log->tallies[i];
        char repeats[48] = "";
        if (tally->count > 1) (void)snprintf(repeats, sizeof repeats, " (and %zu more like it)", tally->count - 1);
        report_warning(log->report, "%s:%zu: %s%s", log->path, tally->line, tally->message, repeats);
    }
    log->tally_count = 0;
}
