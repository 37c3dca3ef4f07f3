#include "base/windows/win32.h"

#include "base/file.h"

#include <wchar.h>

const char path_separators[] = "/\\";

static uint64_t join_halves(DWORD high, DWORD low) { return (uint64_t)high << 32 | low; }

/* Merely opening a device can act on it, so those are known by their names. */
FILE *file_open(const char *path, uint64_t *size, Report *report) {
    wchar_t wide[PATH_SIZE];
    const bool named = win32_path(wide, path), is_device = named && win32_is_device(wide);
    HANDLE handle = named && !is_device ? win32_open(wide, GENERIC_READ) : NULL;
    if (!handle && !is_device) {
        report_system_error(report, path, "open");
        return NULL;
    }
    BY_HANDLE_FILE_INFORMATION facts;
    const bool on_disk = handle && GetFileType(handle) == FILE_TYPE_DISK && GetFileInformationByHandle(handle, &facts);
    if (!on_disk || (facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY)) {
        if (handle) (void)CloseHandle(handle);
        report_error(report, "%s: is %s, not a regular file", path, on_disk ? "a folder" : "a pipe, socket or device");
        return NULL;
    }
    if (size) *size = join_halves(facts.nFileSizeHigh, facts.nFileSizeLow);
    FILE *stream = win32_read_stream(handle);
    if (!stream) report_system_error(report, path, "open");
    return stream;
}

bool file_seek(FILE *stream, uint64_t offset) { return _fseeki64(stream, (int64_t)offset, SEEK_SET) == 0; }

bool file_exists(const char *path) {
    wchar_t wide[PATH_SIZE];
    return win32_path(wide, path) && (win32_is_device(wide) || GetFileAttributesW(wide) != INVALID_FILE_ATTRIBUTES);
}

/* Of what a link leads to. False for a device, and for what is missing. */
static bool look_at(BY_HANDLE_FILE_INFORMATION *facts, FILE_BASIC_INFO *times, const char *path) {
    wchar_t wide[PATH_SIZE];
    HANDLE handle = win32_path(wide, path) && !win32_is_device(wide) ? win32_open(wide, FILE_READ_ATTRIBUTES) : NULL;
    if (!handle) return false;
    const bool known = GetFileType(handle) == FILE_TYPE_DISK && GetFileInformationByHandle(handle, facts) &&
                       GetFileInformationByHandleEx(handle, FileBasicInfo, times, sizeof *times);
    (void)CloseHandle(handle);
    return known;
}

bool file_is_regular(const char *path) {
    BY_HANDLE_FILE_INFORMATION facts;
    FILE_BASIC_INFO times;
    return look_at(&facts, &times, path) && !(facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY);
}

typedef struct Identity {
    uint64_t volume, index;  /* of the file, or of its folder while it does not exist */
    wchar_t name[PATH_SIZE]; /* what else it takes to tell it from others */
} Identity;

/* Some network drives number no files, and there the whole path has to do. */
static bool identify(Identity *identity, const char *path) {
    BY_HANDLE_FILE_INFORMATION facts;
    FILE_BASIC_INFO times;
    char folder[PATH_SIZE + 1];
    wchar_t wide[PATH_SIZE];
    (void)snprintf(folder, sizeof folder, "%.*s.", (int)(path_name(path) - path), path);
    const bool exists = look_at(&facts, &times, path);
    if (!win32_path(wide, path) || win32_is_device(wide) || (!exists && !look_at(&facts, &times, folder))) return false;
    identity->volume = facts.dwVolumeSerialNumber;
    identity->index = join_halves(facts.nFileIndexHigh, facts.nFileIndexLow);
    wcscpy(identity->name, identity->index == 0 ? wide : exists ? L"" : wcsrchr(wide, L'\\'));
    return true;
}

bool file_is_same(const char *first, const char *second) {
    Identity a, b;
    return identify(&a, first) && identify(&b, second) && a.volume == b.volume && a.index == b.index &&
           CompareStringOrdinal(a.name, -1, b.name, -1, TRUE) == CSTR_EQUAL;
}

enum { TICKS_IN_A_MICROSECOND = 10 };

FileTime file_time_now(void) {
    FILETIME now;
    GetSystemTimePreciseAsFileTime(&now);
    return (FileTime)(join_halves(now.dwHighDateTime, now.dwLowDateTime) / TICKS_IN_A_MICROSECOND);
}

/* FAT keeps no change time. */
FileStamp file_stamp(const char *path) {
    BY_HANDLE_FILE_INFORMATION facts;
    FILE_BASIC_INFO times;
    if (!look_at(&facts, &times, path)) return (FileStamp){0};
    const int64_t ticks = times.ChangeTime.QuadPart ? times.ChangeTime.QuadPart : times.LastWriteTime.QuadPart;
    return (FileStamp){ticks / TICKS_IN_A_MICROSECOND, join_halves(facts.nFileSizeHigh, facts.nFileSizeLow),
                       join_halves(facts.nFileIndexHigh, facts.nFileIndexLow)};
}

bool folder_list(const char *path, FolderVisitor visit, void *context) {
    wchar_t pattern[PATH_SIZE + 2];
    if (!win32_path(pattern, path)) return false;
    wcscat(pattern, pattern[wcslen(pattern) - 1] == L'\\' ? L"*" : L"\\*");
    WIN32_FIND_DATAW entry;
    HANDLE listing = FindFirstFileW(pattern, &entry);
    if (listing == INVALID_HANDLE_VALUE) return false;
    do {
        char name[3 * MAX_PATH];
        if (win32_to_utf8(name, sizeof name, entry.cFileName)) visit(context, name);
    } while (FindNextFileW(listing, &entry));
    (void)FindClose(listing);
    return true;
}
