#include "base/posix/features.h"

#include "base/child.h"

#include "base/path.h"
#include "base/thread.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#if defined(__APPLE__)
#include <mach-o/dyld.h>
#elif defined(__linux__)
#include <sys/prctl.h>
#endif

extern char **environ; /* NOLINT(readability-redundant-declaration): only some systems declare it */

enum { PIPE_IN_CHILD = 3 };

/* Linux's link still runs a program whose file has been replaced, but only the file's name works under Valgrind. */
static const char *own_executable(char path[PATH_SIZE], const char *name) {
#ifdef __APPLE__
    return _NSGetExecutablePath(path, &(uint32_t){PATH_SIZE}) == 0 ? path : name;
#else
    const char *link = "/proc/self/exe";
    const ssize_t length = readlink(link, path, PATH_SIZE - 1);
    if (length <= 0) return name;
    path[length] = '\0';
    return access(path, X_OK) == 0 ? path : link;
#endif
}

/* Where the C library has neither way to close the rest, the child gets what was opened without O_CLOEXEC. */
static int pass_only_the_pipe(posix_spawn_file_actions_t *actions, posix_spawnattr_t *attributes, int pipe_end) {
    int error = posix_spawn_file_actions_adddup2(actions, pipe_end, PIPE_IN_CHILD);
    for (int standard = 0; !error && standard < PIPE_IN_CHILD; standard++)
        error = posix_spawn_file_actions_addopen(actions, standard, "/dev/null", O_RDWR, 0);
#if defined(POSIX_SPAWN_CLOEXEC_DEFAULT)
    if (!error) error = posix_spawnattr_setflags(attributes, POSIX_SPAWN_CLOEXEC_DEFAULT);
#elif defined(__GLIBC__) && __GLIBC__ * 100 + __GLIBC_MINOR__ >= 234
    if (!error) error = posix_spawn_file_actions_addclosefrom_np(actions, PIPE_IN_CHILD + 1);
#endif
    (void)attributes;
    return error;
}

/* Returns 0 or the error's number. */
static int spawn(pid_t *process, const char *const *arguments, int pipe_end) {
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    char path[PATH_SIZE];
    int error = posix_spawn_file_actions_init(&actions);
    if (error) return error;
    error = posix_spawnattr_init(&attributes);
    if (!error) {
        error = pass_only_the_pipe(&actions, &attributes, pipe_end);
        if (!error)
            error = posix_spawnp(process, own_executable(path, arguments[0]), &actions, &attributes,
                                 (char *const *)arguments, environ);
        (void)posix_spawnattr_destroy(&attributes);
    }
    (void)posix_spawn_file_actions_destroy(&actions);
    return error;
}

bool child_start(Child *child, const char *const *arguments) {
    int ends[2];
    if (pipe(ends) != 0) return false;
    (void)fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    pid_t process = 0;
    FILE *output = fdopen(ends[0], "rb");
    const int error = output ? spawn(&process, arguments, ends[1]) : errno;
    (void)close(ends[1]);
    if (error) (void)(output ? fclose(output) : close(ends[0]));
    *child = (Child){output, process};
    errno = error;
    return !error;
}

ChildEnd child_finish(Child *child) {
    (void)fclose(child->output);
    int status = 0;
    while (waitpid((pid_t)child->process, &status, 0) < 0 && errno == EINTR) continue;
    const int cause = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    return cause == SIGXCPU ? CHILD_OUT_OF_TIME : cause == SIGKILL ? CHILD_KILLED : CHILD_ENDED_ITSELF;
}

#ifdef __linux__
static void end_with_parent(void) { (void)prctl(PR_SET_PDEATHSIG, SIGKILL); }
#else
static void watch_parent(void *parent) {
    while (getppid() == *(const pid_t *)parent) (void)usleep(100000);
    _exit(1);
}

static void end_with_parent(void) {
    static Thread watcher;
    static pid_t parent;
    parent = getppid();
    (void)thread_start(&watcher, watch_parent, &parent);
}
#endif

/* If the parent is gone already, the first write ends the child. Ctrl+C is for the parent to answer. */
FILE *child_begin(unsigned seconds) {
    struct stat status;
    if (fstat(PIPE_IN_CHILD, &status) != 0 || !S_ISFIFO(status.st_mode)) return NULL;
    end_with_parent();
    (void)signal(SIGPIPE, SIG_DFL);
    (void)signal(SIGXCPU, SIG_DFL);
    (void)signal(SIGINT, SIG_IGN);
    (void)setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    (void)setrlimit(RLIMIT_CPU, &(struct rlimit){seconds, (rlim_t)seconds + 1});
    return fdopen(PIPE_IN_CHILD, "wb");
}
