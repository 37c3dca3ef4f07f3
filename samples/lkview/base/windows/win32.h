/* Each file here includes this first: the Windows API, and the way from our text and errors to its own. */
#ifndef LKVIEW_BASE_WINDOWS_WIN32_H
#define LKVIEW_BASE_WINDOWS_WIN32_H

#undef _WIN32_WINNT
#define _WIN32_WINNT 0x0A00
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include "base/path.h"

#include <stdio.h>

/* All of these fail with the cause in errno. Sizes count elements, with the closing zero. */

/* Sets errno from GetLastError, and returns false. */
bool win32_fail(void);

bool win32_from_utf8(wchar_t *wide, size_t size, const char *text);
bool win32_to_utf8(char *text, size_t size, const wchar_t *wide);

/* The absolute path, in a form to which the old limit of 260 characters does not apply. */
bool win32_path(wchar_t wide[PATH_SIZE], const char *path);

/* Whether such a path names a pipe or a device, as NUL, CON and COM1 do. */
bool win32_is_device(const wchar_t *wide);

/* Opens what exists, be it a folder, and leaves others free to change it. NULL on failure. */
HANDLE win32_open(const wchar_t *wide, DWORD access);

/* A binary stream that owns the handle. On failure the handle is closed. */
FILE *win32_read_stream(HANDLE handle);

#endif
