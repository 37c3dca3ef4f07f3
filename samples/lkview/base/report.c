#include "base/report.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* The length of the printable UTF-8 character at `text`, or 0. */
static size_t printable_length(const unsigned char *text) {
    static const unsigned lowest[] = {0, 0x20, 0xa0, 0x800, 0x10000};
    if (text[0] < 0x80) return text[0] >= lowest[1] && text[0] != 0x7f;
    if (text[0] < 0xc0 || text[0] >= 0xf8) return 0;
    const size_t length = text[0] < 0xe0 ? 2 : text[0] < 0xf0 ? 3 : 4;
    unsigned code = text[0] & (0x7fu >> length);
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80) return 0;
        code = code << 6 | (text[i] & 0x3fu);
    }
    const bool surrogate = code >= 0xd800 && code <= 0xdfff;
    const bool reorders_text = (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
    return code < lowest[length] || code > 0x10ffff || surrogate || reorders_text ? 0 : length;
}

void escape_text(char *escaped, size_t size, const char *text) {
    size_t used = 0;
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        const size_t length = printable_length(at), needed = length ? length : 4;
        if (used + needed >= size) break;
        if (length) {
            memcpy(escaped + used, at, length);
        } else {
            (void)snprintf(escaped + used, needed + 1, "\\x%02x", *at);
        }
        used += needed;
        at += length ? length : 1;
    }
    if (size > 0) escaped[used] = '\0';
}

PRINTF_FORMAT(2, 0) static void format_line(char *line, const char *format, va_list arguments) {
    char raw[REPORT_LINE_SIZE];
    (void)vsnprintf(raw, sizeof raw, format, arguments);
    escape_text(line, REPORT_LINE_SIZE, raw);
}

bool report_error(Report *report, const char *format, ...) {
    if (report->error[0]) return false;
    va_list arguments;
    va_start(arguments, format);
    format_line(report->error, format, arguments);
    va_end(arguments);
    report->out_of_memory = false;
    return false;
}

bool report_out_of_memory(Report *report, const char *subject) {
    if (report->error[0]) return false;
    report_error(report, "%s: out of memory", subject);
    report->out_of_memory = true;
    return false;
}

bool report_system_error(Report *report, const char *path, const char *action) {
    const int cause = errno;
    report_error(report, "%s: cannot %s: %s", path, action, strerror(cause));
    errno = cause;
    return false;
}

void report_warning(Report *report, const char *format, ...) {
    report->warning_count++;
    if (!report->on_warning) return;
    char line[REPORT_LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_line(line, format, arguments);
    va_end(arguments);
    report->on_warning(report->user, line);
}

void report_progress(Report *report, const char *stage, double fraction) {
    if (!report->on_progress) return;
    char name[REPORT_LINE_SIZE];
    (void)snprintf(name, sizeof name, "%s%s", report->stage_prefix ? report->stage_prefix : "", stage);
    report->on_progress(report->user, name, fraction);
}
