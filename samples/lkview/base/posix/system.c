#include "base/posix/features.h"

#include "base/system.h"

#include <signal.h>
#include <stdint.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

bool system_start(int *count, char ***arguments) { /* NOLINT(readability-non-const-parameter): Windows sets them */
    (void)count;
    (void)arguments;
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    return true;
}

void system_exit_now(int status) { _exit(status); }

double clock_seconds(void) {
    struct timespec now;
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

size_t system_core_count(void) {
    const long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 1 ? (size_t)count : 1;
}

bool system_uses_display_server(void) {
#ifdef __APPLE__
    return false;
#else
    return true;
#endif
}

const char *const *system_font_paths(void) {
    static const char *const paths[] = {"/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
                                        "/usr/share/fonts/dejavu-sans-fonts/DejaVuSans.ttf",
                                        "/usr/share/fonts/TTF/DejaVuSans.ttf",
                                        "/usr/share/fonts/dejavu/DejaVuSans.ttf",
                                        "/usr/share/fonts/truetype/DejaVuSans.ttf",
                                        "/usr/local/share/fonts/dejavu/DejaVuSans.ttf",
                                        "/usr/share/fonts/truetype/liberation/LiberationSans-Regular.ttf",
                                        "/System/Library/Fonts/Supplemental/Verdana.ttf",
                                        NULL};
    return paths;
}

/* The advice covers every page that the block touches, since a mapping that is advised in part is split, and realloc
 * would then have to copy it. */
void system_prefer_huge_pages(void *block, size_t size) {
#ifdef MADV_HUGEPAGE
    const size_t into_page = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    (void)madvise((char *)block - into_page, into_page + size, MADV_HUGEPAGE);
#else
    (void)block;
    (void)size;
#endif
}
