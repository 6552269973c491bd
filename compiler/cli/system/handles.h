// What the two files for Windows share. The manifest makes the "A" functions take UTF-8.
#pragma once

#include <errno.h>
#include <io.h>
#include <string.h>
#include <windows.h>

#include "cli/system.h"

static inline HANDLE handle_of(int file) {
    return (HANDLE)_get_osfhandle(file); // NOLINT(performance-no-int-to-ptr): it is a handle
}

// Opens a file or a folder just to ask about it, which disturbs no other program.
static inline HANDLE look_at(const char *name) {
    return CreateFileA(name, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                       OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
}

// Sets errno from the system's last error, and returns false.
bool xf_windows_failed(void);

// With links followed and forward slashes. NULL if there is no such file or folder.
const char *xf_windows_real_path(Invocation *call, const char *name);
