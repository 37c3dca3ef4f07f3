#include "base/windows/win32.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdint.h>
#include <wchar.h>

static int errno_of(DWORD error) {
    switch (error) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE:
    case ERROR_BAD_NETPATH:
    case ERROR_BAD_NET_NAME: return ENOENT;
    case ERROR_ACCESS_DENIED: return EACCES;
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION: return EBUSY;
    case ERROR_WRITE_PROTECT: return EROFS;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS: return EEXIST;
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL: return ENOSPC;
    case ERROR_NOT_ENOUGH_MEMORY:
    case ERROR_OUTOFMEMORY: return ENOMEM;
    case ERROR_TOO_MANY_OPEN_FILES: return EMFILE;
    case ERROR_FILENAME_EXCED_RANGE:
    case ERROR_INSUFFICIENT_BUFFER: return ENAMETOOLONG;
    case ERROR_NO_UNICODE_TRANSLATION: return EILSEQ;
    case ERROR_INVALID_NAME:
    case ERROR_BAD_PATHNAME: return EINVAL;
    case ERROR_BROKEN_PIPE:
    case ERROR_NO_DATA: return EPIPE;
    default: return EIO;
    }
}

bool win32_fail(void) {
    errno = errno_of(GetLastError());
    return false;
}

bool win32_from_utf8(wchar_t *wide, size_t size, const char *text) {
    return MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text, -1, wide, (int)size) > 0 || win32_fail();
}

bool win32_to_utf8(char *text, size_t size, const wchar_t *wide) {
    return WideCharToMultiByte(CP_UTF8, 0, wide, -1, text, (int)size, NULL, NULL) > 0 || win32_fail();
}

bool win32_is_device(const wchar_t *wide) { return wcsncmp(wide, L"\\\\.\\", 4) == 0; }

/* C:\folder becomes \\?\C:\folder, and \\server\share becomes \\?\UNC\server\share. */
bool win32_path(wchar_t wide[PATH_SIZE], const char *path) {
    enum { ROOM = PATH_SIZE - sizeof "\\\\?\\UNC" };
    wchar_t full[ROOM];
    if (!win32_from_utf8(wide, PATH_SIZE, path)) return false;
    const DWORD length = GetFullPathNameW(wide, ROOM, full, NULL);
    if (length >= ROOM) SetLastError(ERROR_FILENAME_EXCED_RANGE);
    if (length == 0 || length >= ROOM) return win32_fail();
    const bool has_prefix = win32_is_device(full) || wcsncmp(full, L"\\\\?\\", 4) == 0;
    const bool is_share = !has_prefix && full[0] == L'\\';
    wcscpy(wide, has_prefix ? L"" : is_share ? L"\\\\?\\UNC" : L"\\\\?\\");
    wcscat(wide, is_share ? full + 1 : full);
    return true;
}

HANDLE win32_open(const wchar_t *wide, DWORD access) {
    HANDLE handle = CreateFileW(wide, access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                                OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
    if (handle != INVALID_HANDLE_VALUE) return handle;
    win32_fail();
    return NULL;
}

FILE *win32_read_stream(HANDLE handle) {
    const int descriptor = _open_osfhandle((intptr_t)handle, _O_RDONLY);
    FILE *stream = descriptor < 0 ? NULL : _fdopen(descriptor, "rb");
    if (stream) return stream;
    (void)(descriptor < 0 ? CloseHandle(handle) : _close(descriptor));
    errno = EMFILE;
    return NULL;
}
