#include "import/assimp/isolated.h"

#include "base/child.h"
#include "base/system.h"
#include "import/assimp/transfer.h"

#include <stdlib.h>

/* The child's command line is PROGRAM FLAG SECONDS PATH. The version keeps it from serving an older parent. */
static const char child_flag[] = "--read-for-lkview-" LK_VERSION_STRING;
static const char *program;

/* The child says that it has begun, sends any number of warnings, and then a failure or a model. */
typedef enum MessageKind {
    MESSAGE_BEGUN,
    MESSAGE_WARNING,
    MESSAGE_ERROR,
    MESSAGE_NO_MEMORY,
    MESSAGE_MODEL
} MessageKind;

typedef struct Message {
    MessageKind kind;
    char line[REPORT_LINE_SIZE];
} Message;

static void send_message(PipeEnd *end, MessageKind kind, const char *line) {
    Message message = {.kind = kind};
    (void)snprintf(message.line, sizeof message.line, "%s", line);
    transfer_bytes(end, &message, sizeof message);
    (void)fflush(end->stream);
}

static void send_warning(void *end, const char *line) { send_message(end, MESSAGE_WARNING, line); }

void isolated_serve(int count, char **arguments, ModelReader reader) {
    program = arguments[0];
    if (count != 4 || strcmp(arguments[1], child_flag) != 0) return;
    PipeEnd end = {.stream = child_begin((unsigned)strtoul(arguments[2], NULL, 10))};
    if (!end.stream) return;
    send_message(&end, MESSAGE_BEGUN, "");
    Report report = {.on_warning = send_warning, .user = &end};
    Model model = {0};
    if (reader(&model, arguments[3], &report)) {
        send_message(&end, MESSAGE_MODEL, "");
        transfer_model(&end, &model);
    } else {
        send_message(&end, report.out_of_memory ? MESSAGE_NO_MEMORY : MESSAGE_ERROR, report.error);
    }
    system_exit_now(fflush(end.stream) == 0 ? EXIT_SUCCESS : EXIT_FAILURE);
}

/* False, without a report, if the child stopped before it had finished. */
static bool receive_model(Model *model, FILE *stream, const char *path, Report *report) {
    PipeEnd end = {.stream = stream, .receiving = true};
    Message message = {0};
    transfer_bytes(&end, &message, sizeof message);
    if (end.failed) return report_error(report, "%s: the process that was to read it ended as it started", path);
    while (message.kind == MESSAGE_BEGUN || message.kind == MESSAGE_WARNING) {
        if (message.kind == MESSAGE_WARNING) report_warning(report, "%s", message.line);
        transfer_bytes(&end, &message, sizeof message);
        if (end.failed) return false;
    }
    if (message.kind == MESSAGE_ERROR) return report_error(report, "%s", message.line);
    if (message.kind == MESSAGE_MODEL) transfer_model(&end, model);
    return message.kind == MESSAGE_NO_MEMORY || end.out_of_memory ? report_out_of_memory(report, path) : !end.failed;
}

static bool report_early_end(ChildEnd end, const char *path, unsigned seconds, Report *report) {
    if (end == CHILD_OUT_OF_TIME)
        return report_error(report, "%s: the reader had not finished after %u s; the file is probably damaged", path,
                            seconds);
    if (end == CHILD_KILLED)
        return report_error(report, "%s: the reader was killed, probably for lack of memory", path);
    return report_error(report, "%s: the reader crashed; the file is probably damaged or cut short", path);
}

bool isolated_read(Model *model, const char *path, unsigned seconds, Report *report) {
    if (!program) return report_error(report, "%s: this program has not called isolated_serve", path);
    char limit[16];
    (void)snprintf(limit, sizeof limit, "%u", seconds);
    Child child;
    if (!child_start(&child, (const char *const[]){program, child_flag, limit, path, NULL}))
        return report_system_error(report, path, "start a process to read it");
    const bool received = receive_model(model, child.output, path, report);
    const ChildEnd end = child_finish(&child);
    return received || report_early_end(end, path, seconds, report);
}
