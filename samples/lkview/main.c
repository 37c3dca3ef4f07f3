/* lkview: a model viewer and lighting workbench on lightkit.h. */
#include "base/console.h"
#include "base/system.h"
#include "cli/command_line.h"
#include "cli/headless.h"
#include "cli/help.h"
#include "import/assimp/import.h"
#include "import/assimp/isolated.h"
#include "window/main_loop.h"

enum { STATUS_SUCCESS, STATUS_FAILURE, STATUS_USAGE };

static bool run(const Settings *settings, const char *program, Report *report) {
    if (settings->help) {
        help_print(stdout);
        return true;
    }
    if (settings->version) {
        (void)puts("lkview " LK_VERSION_STRING);
        return true;
    }
    if (headless_has_job(settings)) return headless_run(settings, report);
    return main_loop_run(settings, program, command_line_print, report);
}

int main(int count, char **arguments) {
    if (!system_start(&count, &arguments)) {
        console_line("out of memory");
        return STATUS_FAILURE;
    }
    isolated_serve(count, arguments, assimp_import);

    Report report = {.on_warning = console_warning};
    Settings settings;
    if (count < 1 || !command_line_parse(&settings, (size_t)count - 1, (const char *const *)arguments + 1, &report)) {
        console_line(report.error);
        return STATUS_USAGE;
    }
    if (!run(&settings, arguments[0], &report) || !console_flush(&report)) {
        console_line(report.error);
        return STATUS_FAILURE;
    }
    return STATUS_SUCCESS;
}
