/* The Makefile's lkview.exe loads SDL2.dll and vulkan-1.dll when it first calls them, so that --info needs neither. */
#include "base/windows/win32.h"

#include "base/system.h"

#include <delayimp.h>
#include <stdlib.h>
#include <string.h>

#ifdef __MINGW32__
extern IMAGE_DOS_HEADER __ImageBase;

static void *in_program(size_t offset) { return (char *)&__ImageBase + offset; }

/* The call that needs the library cannot return, so this is the one place below the application that prints. */
static _Noreturn void give_up(const char *library, const char *fault) {
    const char *advice = strcmp(library, "SDL2.dll") == 0
                             ? "a window needs SDL 2 beside lkview.exe; --info and --screenshot work without it"
                             : "drawing needs a graphics driver with Vulkan 1.3; --info works without one";
    (void)fprintf(stderr, "lkview: %s %s: %s\n", library, fault, advice);
    (void)fflush(NULL);
    system_exit_now(EXIT_FAILURE);
}

/* dlltool's stubs call this, and do not keep floating-point arguments while they do. The first call into either
 * library has none, so this binds all the library's functions then, where MinGW's own would bind only that one. */
FARPROC WINAPI __delayLoadHelper2(const ImgDelayDescr *imports, const FARPROC *wanted);
FARPROC WINAPI __delayLoadHelper2(const ImgDelayDescr *imports, const FARPROC *wanted) {
    const char *name = in_program(imports->rvaDLLName);
    HMODULE library = LoadLibraryA(name);
    if (!library) give_up(name, "cannot be loaded");
    FARPROC *function = in_program(imports->rvaIAT);
    for (const IMAGE_THUNK_DATA *entry = in_program(imports->rvaINT); entry->u1.AddressOfData; entry++, function++) {
        const IMAGE_IMPORT_BY_NAME *named = in_program(entry->u1.AddressOfData);
        *function = GetProcAddress(library, (const char *)named->Name);
        if (!*function) give_up(name, "is too old");
    }
    return *wanted;
}
#endif
