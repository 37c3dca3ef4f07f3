/* The program's start and end, and facts about the machine. */
#ifndef LKVIEW_BASE_SYSTEM_H
#define LKVIEW_BASE_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>

/* Call it first, with what main was given. From then on the arguments and the terminal are UTF-8, and a closed pipe
 * or a limit on file size is a failed write, not a signal. Even stderr may then wait for fflush. False if memory runs
 * out. */
bool system_start(int *count, char ***arguments);

/* Ends the program without flushing streams, and without running the libraries' exit handlers
 * under threads that are still at work. */
_Noreturn void system_exit_now(int status);

/* Seconds on a clock that never jumps. */
double clock_seconds(void);

size_t system_core_count(void);

/* Whether windows come from X11 or Wayland, which may be absent, and not from the system itself. */
bool system_uses_display_server(void);

/* Where a suitable TrueType font may be, best first. The list ends with NULL. */
const char *const *system_font_paths(void);

/* A hint that all of a large block will be used. */
void system_prefer_huge_pages(void *block, size_t size);

#endif
