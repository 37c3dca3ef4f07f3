/* lkview: a model viewer and lighting workbench on lightkit.h. */
#include "app/console.h"
#include "app/headless.h"
#include "app/interactive.h"
#include "app/options.h"

#include <signal.h>

enum { STATUS_SUCCESS, STATUS_FAILURE, STATUS_USAGE };

static bool run(const settings *all, const char *program, report *to) {
    if (setting_given(all, FLAG_HELP)) {
        flags_print_help(stdout);
        return true;
    }
    if (setting_given(all, FLAG_VERSION)) {
        (void)puts("lkview " LK_VERSION_STRING);
        return true;
    }
    if (setting_given(all, FLAG_INFO) || setting_given(all, FLAG_SCREENSHOT)) return headless_run(all, to);
    return interactive_run(all, program, to);
}

int main(int count, char **arguments) {
    /* A closed pipe or a limit on file size is then a failed write, with a message. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);

    report to = {.on_warning = console_warning};
    settings all;
    if (count < 1 || !options_parse(&all, (size_t)count - 1, (const char *const *)arguments + 1, &to)) {
        console_line(to.error);
        return STATUS_USAGE;
    }
    if (!run(&all, arguments[0], &to) || !console_flush(&to)) {
        console_line(to.error);
        return STATUS_FAILURE;
    }
    return STATUS_SUCCESS;
}
