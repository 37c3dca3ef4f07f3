#include "base/windows/win32.h"

#include "base/system.h"

#include <fcntl.h>
#include <io.h>
#include <shellapi.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

enum { CONSOLE_BUFFER_SIZE = 1 << 16 };

/* The console outlives the program, so it gets its own code page back. 0 if there is no console. */
static UINT console_code_page;

static void restore_console(void) {
    if (console_code_page) (void)SetConsoleOutputCP(console_code_page);
}

static BOOL WINAPI on_interrupt(DWORD event) {
    (void)event;
    restore_console();
    return FALSE;
}

/* In text mode the C library would take each byte for a character, and without a buffer it would send them singly. */
static void pass_utf8_to_console(FILE *stream, DWORD standard_handle) {
    if (!GetConsoleMode(GetStdHandle(standard_handle), &(DWORD){0})) return;
    (void)_setmode(_fileno(stream), _O_BINARY);
    (void)setvbuf(stream, NULL, _IOFBF, CONSOLE_BUFFER_SIZE);
}

/* What main is given has lost every character outside the user's code page. This lasts until the program ends. */
static char **arguments_as_utf8(int *count) {
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), count);
    if (!wide) return NULL;
    const size_t pointers = (size_t)*count + 1;
    size_t room = 0;
    for (int i = 0; i < *count; i++) room += 3 * wcslen(wide[i]) + 1;
    char **arguments = calloc(1, pointers * sizeof *arguments + room);
    for (size_t i = 0, used = 0; arguments && i + 1 < pointers; i++) {
        arguments[i] = (char *)(arguments + pointers) + used;
        (void)win32_to_utf8(arguments[i], room - used, wide[i]);
        used += strlen(arguments[i]) + 1;
    }
    (void)LocalFree(wide);
    return arguments;
}

bool system_start(int *count, char ***arguments) {
    console_code_page = GetConsoleOutputCP();
    (void)atexit(restore_console);
    (void)SetConsoleCtrlHandler(on_interrupt, TRUE);
    (void)SetConsoleOutputCP(CP_UTF8);
    pass_utf8_to_console(stdout, STD_OUTPUT_HANDLE);
    pass_utf8_to_console(stderr, STD_ERROR_HANDLE);
    *arguments = arguments_as_utf8(count);
    return *arguments != NULL;
}

/* ExitProcess would still call into every DLL. */
void system_exit_now(int status) {
    restore_console();
    (void)TerminateProcess(GetCurrentProcess(), (UINT)status);
    _Exit(status);
}

double clock_seconds(void) {
    LARGE_INTEGER ticks, frequency;
    (void)QueryPerformanceCounter(&ticks);
    (void)QueryPerformanceFrequency(&frequency);
    return (double)ticks.QuadPart / (double)frequency.QuadPart;
}

size_t system_core_count(void) {
    const DWORD count = GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
    return count > 1 ? count : 1;
}

bool system_uses_display_server(void) { return false; }

const char *const *system_font_paths(void) {
    enum { FONT_COUNT = 3 };
    static const char *const names[FONT_COUNT] = {"verdana.ttf", "segoeui.ttf", "arial.ttf"};
    static char texts[FONT_COUNT][4 * MAX_PATH];
    static const char *paths[FONT_COUNT + 1];
    wchar_t wide[MAX_PATH];
    char folder[3 * MAX_PATH];
    const UINT length = GetSystemWindowsDirectoryW(wide, MAX_PATH);
    if (length == 0 || length >= MAX_PATH || !win32_to_utf8(folder, sizeof folder, wide)) return paths;
    for (size_t i = 0; i < FONT_COUNT; i++) {
        (void)snprintf(texts[i], sizeof texts[i], "%s\\Fonts\\%s", folder, names[i]);
        paths[i] = texts[i];
    }
    return paths;
}

/* Windows gives large pages only to privileged programs, and never to a block that exists already. */
void system_prefer_huge_pages(void *block, size_t size) {
    (void)block;
    (void)size;
}
