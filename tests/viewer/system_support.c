#ifdef _WIN32
#include "base/windows/win32.h"
#endif

#include "system_support.h"

#include <stdio.h>
#include <stdlib.h>

#ifdef _WIN32
#include <winioctl.h>

bool make_temporary_folder(char path[PATH_SIZE]) {
    wchar_t wide[MAX_PATH + 1];
    char parent[3 * MAX_PATH];
    if (!GetTempPathW(MAX_PATH + 1, wide) || !win32_to_utf8(parent, sizeof parent, wide)) return false;
    for (char *at = parent; *at; at++) *at = (char)(*at == '\\' ? '/' : *at);
    (void)snprintf(path, PATH_SIZE, "%slkview-test-%lu-%lu", parent, GetCurrentProcessId(), GetTickCount());
    return make_folder(path);
}

bool make_folder(const char *path) {
    wchar_t wide[PATH_SIZE];
    return win32_path(wide, path) && CreateDirectoryW(wide, NULL);
}

bool remove_entry(const char *path) {
    wchar_t wide[PATH_SIZE];
    return win32_path(wide, path) && (DeleteFileW(wide) || RemoveDirectoryW(wide));
}

bool rename_over(const char *from, const char *to) {
    wchar_t wide_from[PATH_SIZE], wide_to[PATH_SIZE];
    return win32_path(wide_from, from) && win32_path(wide_to, to) &&
           MoveFileExW(wide_from, wide_to, MOVEFILE_REPLACE_EXISTING);
}

bool make_hard_link(const char *existing, const char *added) {
    wchar_t wide_existing[PATH_SIZE], wide_added[PATH_SIZE];
    return win32_path(wide_existing, existing) && win32_path(wide_added, added) &&
           CreateHardLinkW(wide_added, wide_existing, NULL);
}

bool lengthen_sparsely(const char *path, uint64_t size) {
    wchar_t wide[PATH_SIZE];
    HANDLE file = win32_path(wide, path) ? win32_open(wide, GENERIC_WRITE) : NULL;
    const bool done = file && DeviceIoControl(file, FSCTL_SET_SPARSE, NULL, 0, NULL, 0, &(DWORD){0}, NULL) &&
                      SetFilePointerEx(file, (LARGE_INTEGER){.QuadPart = (LONGLONG)size}, NULL, FILE_BEGIN) &&
                      SetEndOfFile(file);
    return file && CloseHandle(file) && done;
}

/* The last of many, so that the child has no handle of its own with that number. */
long leak_open_file(void) {
    SECURITY_ATTRIBUTES inherited = {.nLength = sizeof inherited, .bInheritHandle = TRUE};
    HANDLE handle = NULL;
    for (int i = 0; i < 100; i++) handle = CreateEventW(&inherited, FALSE, FALSE, NULL);
    return HandleToLong(handle);
}

bool is_open_file(long number) { return GetHandleInformation(LongToHandle(number), &(DWORD){0}); }
#else
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

bool make_temporary_folder(char path[PATH_SIZE]) {
    const char *parent = getenv("TMPDIR");
    (void)snprintf(path, PATH_SIZE, "%s/lkview-test-XXXXXX", parent && *parent ? parent : "/tmp");
    return mkdtemp(path) != NULL;
}

bool make_folder(const char *path) { return mkdir(path, 0700) == 0; }
bool remove_entry(const char *path) { return remove(path) == 0; }
bool rename_over(const char *from, const char *to) { return rename(from, to) == 0; }
bool make_hard_link(const char *existing, const char *added) { return link(existing, added) == 0; }
bool lengthen_sparsely(const char *path, uint64_t size) { return truncate(path, (off_t)size) == 0; }

long leak_open_file(void) { return fcntl(STDIN_FILENO, F_DUPFD, 100); }
bool is_open_file(long number) { return fcntl((int)number, F_GETFD) != -1; }
#endif
