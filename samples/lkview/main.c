/* lkview: a model viewer and lighting workbench on lightkit.h. */
#include "app/console.h"
#include "app/headless.h"
#include "app/options.h"

enum { STATUS_SUCCESS, STATUS_FAILURE, STATUS_USAGE };

static bool run(const settings *all, report *to) {
    if (setting_given(all, FLAG_HELP)) {
        flags_print_help(stdout);
        return true;
    }
    if (setting_given(all, FLAG_VERSION)) {
        (void)puts("lkview " LK_VERSION_STRING);
        return true;
    }
    return headless_run(all, to);
}

int main(int count, char **arguments) {
    console progress;
    report to = console_report(&progress);
    settings all;
    if (count < 1 || !options_parse(&all, (size_t)count - 1, (const char *const *)arguments + 1, &to)) {
        console_error(to.error);
        return STATUS_USAGE;
    }
    if (!run(&all, &to) || !console_flush(&to)) {
        console_error(to.error);
        return STATUS_FAILURE;
    }
    return STATUS_SUCCESS;
}
