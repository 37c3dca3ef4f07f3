#include "base/windows/win32.h"

#include "base/child.h"
#include "base/system.h"
#include "base/thread.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

enum { COMMAND_LINE_SIZE = 32767, PIPE_BUFFER_SIZE = 1 << 16, STATUS_OUT_OF_TIME = ERROR_TIMEOUT };

/* In quotes, where a backslash needs another only if it leads up to a quote. */
static bool append_argument(char line[COMMAND_LINE_SIZE], const char *argument) {
    char *end = line + strlen(line);
    if (2 * strlen(argument) + sizeof "\"\" " > (size_t)(line + COMMAND_LINE_SIZE - end)) {
        errno = E2BIG;
        return false;
    }
    *end++ = '"';
    for (const char *at = argument; *at; at++) {
        const char after_backslashes = at[strspn(at, "\\")];
        if (after_backslashes == '"' || after_backslashes == '\0') *end++ = '\\';
        *end++ = *at;
    }
    memcpy(end, "\" ", sizeof "\" ");
    return true;
}

/* Suspended, without a console, and with the pipe as its standard output and its only handle. */
static bool create_process(PROCESS_INFORMATION *created, const char *const *arguments, HANDLE pipe_end) {
    char line[COMMAND_LINE_SIZE] = "";
    wchar_t wide_line[COMMAND_LINE_SIZE], program[PATH_SIZE];
    for (; *arguments; arguments++)
        if (!append_argument(line, *arguments)) return false;
    if (!win32_from_utf8(wide_line, COMMAND_LINE_SIZE, line)) return false;
    const DWORD length = GetModuleFileNameW(NULL, program, PATH_SIZE);
    if (length == 0 || length >= PATH_SIZE) return win32_fail();

    uint64_t room[32];
    SIZE_T size = sizeof room;
    STARTUPINFOEXW start = {
        .StartupInfo = {.cb = sizeof start, .dwFlags = STARTF_USESTDHANDLES, .hStdOutput = pipe_end},
        .lpAttributeList = (LPPROC_THREAD_ATTRIBUTE_LIST)room};
    if (!InitializeProcThreadAttributeList(start.lpAttributeList, 1, 0, &size)) return win32_fail();
    const DWORD flags = EXTENDED_STARTUPINFO_PRESENT | CREATE_SUSPENDED | DETACHED_PROCESS;
    const bool started =
        (SetHandleInformation(pipe_end, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT) &&
         UpdateProcThreadAttribute(start.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST, &pipe_end,
                                   sizeof pipe_end, NULL, NULL) &&
         CreateProcessW(program, wide_line, NULL, NULL, TRUE, flags, NULL, NULL, &start.StartupInfo, created)) ||
        win32_fail();
    DeleteProcThreadAttributeList(start.lpAttributeList);
    return started;
}

/* The job's one handle is closed when this program ends, however it ends, and that ends the processes in it. */
static void tie_to_this_program(HANDLE process) {
    static HANDLE job;
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.BasicLimitInformation.LimitFlags =
                                                       JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE};
    thread_lock();
    if (!job) job = CreateJobObjectW(NULL, NULL);
    if (job && SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits))
        (void)AssignProcessToJobObject(job, process);
    thread_unlock();
}

bool child_start(Child *child, const char *const *arguments) {
    HANDLE reading = NULL, writing = NULL;
    if (!CreatePipe(&reading, &writing, NULL, PIPE_BUFFER_SIZE)) return win32_fail();
    FILE *output = win32_read_stream(reading);
    PROCESS_INFORMATION created = {0};
    const bool started = output && create_process(&created, arguments, writing);
    const int cause = errno;
    (void)CloseHandle(writing);
    if (!started) {
        if (output) (void)fclose(output);
        errno = cause;
        return false;
    }
    tie_to_this_program(created.hProcess);
    (void)ResumeThread(created.hThread);
    (void)CloseHandle(created.hThread);
    *child = (Child){output, (intptr_t)created.hProcess};
    return true;
}

/* A process that is killed gets whatever status its killer chooses, so that cannot be told from a crash. */
ChildEnd child_finish(Child *child) {
    HANDLE process = (HANDLE)child->process; /* NOLINT(performance-no-int-to-ptr) */
    DWORD status = 0;
    (void)fclose(child->output);
    (void)WaitForSingleObject(process, INFINITE);
    (void)GetExitCodeProcess(process, &status);
    (void)CloseHandle(process);
    return status == STATUS_OUT_OF_TIME ? CHILD_OUT_OF_TIME : CHILD_ENDED_ITSELF;
}

static double seconds_of(FILETIME time) {
    return 1e-7 * (double)((uint64_t)time.dwHighDateTime << 32 | time.dwLowDateTime);
}

static void watch_processor_time(void *seconds) {
    FILETIME created, ended, in_kernel, in_program;
    while (GetProcessTimes(GetCurrentProcess(), &created, &ended, &in_kernel, &in_program)) {
        if (seconds_of(in_kernel) + seconds_of(in_program) >= *(const unsigned *)seconds)
            system_exit_now(STATUS_OUT_OF_TIME);
        Sleep(100);
    }
}

static void exit_without_a_dialog(int signal_number) {
    (void)signal_number;
    _Exit(EXIT_FAILURE);
}

FILE *child_begin(unsigned seconds) {
    static Thread watcher;
    static unsigned limit;
    if (GetFileType(GetStdHandle(STD_OUTPUT_HANDLE)) != FILE_TYPE_PIPE) return NULL;
    (void)SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX);
    (void)signal(SIGABRT, exit_without_a_dialog);
    limit = seconds;
    (void)thread_start(&watcher, watch_processor_time, &limit);

    /* What a library prints must not reach the pipe. */
    const int pipe_end = _dup(_fileno(stdout));
    if (pipe_end < 0 || !freopen("NUL", "w", stdout) || _setmode(pipe_end, _O_BINARY) < 0) return NULL;
    return _fdopen(pipe_end, "wb");
}
