// Replacing files on Windows.
//
// A file is written under a temporary name, and is marked for deletion until it is whole, so that
// not even a kill leaves part of one behind. Then it is renamed.
#include <fcntl.h>

#include "cli/system/handles.h"

static bool set_doomed(HANDLE file, bool doomed) {
    FILE_DISPOSITION_INFO fate = {doomed};
    return SetFileInformationByHandle(file, FileDispositionInfo, &fate, sizeof fate) ||
           xf_windows_failed();
}

// Who may use a file, or NULL where the file system has no such list.
static void *permissions_of(Invocation *call, const char *name) {
    DWORD size = 0;
    GetFileSecurityA(name, DACL_SECURITY_INFORMATION, NULL, 0, &size);
    void *list = size ? xf_reserve(call, size, 1) : NULL;
    return list && GetFileSecurityA(name, DACL_SECURITY_INFORMATION, list, size, &size) ? list
                                                                                        : NULL;
}

static HANDLE create_temporary(Invocation *call, Output *output, void *permissions) {
    SECURITY_ATTRIBUTES security = {sizeof security, permissions, FALSE};
    int folder_length = (int)(xf_last_part(output->target) - output->target);
    for (unsigned attempt = 0;; attempt++) {
        const char *name = xf_printed(call, "%.*s.xfold-%lu-%u", folder_length, output->target,
                                      GetCurrentProcessId(), attempt);
        HANDLE file = CreateFileA(name, GENERIC_READ | GENERIC_WRITE | DELETE, 0, &security,
                                  CREATE_NEW, FILE_ATTRIBUTE_NORMAL, NULL);
        if (file != INVALID_HANDLE_VALUE)
            output->temporary = name;
        if (file != INVALID_HANDLE_VALUE || GetLastError() != ERROR_FILE_EXISTS)
            return file;
    }
}

static FILE *open_temporary(Invocation *call, Output *output, bool replaces) {
    // A link is written through, and not replaced.
    const char *real = replaces ? xf_windows_real_path(call, output->name) : NULL;
    output->target = real ? real : output->name;
    HANDLE file =
        create_temporary(call, output, replaces ? permissions_of(call, output->target) : NULL);
    if (file == INVALID_HANDLE_VALUE) {
        xf_windows_failed();
        return NULL;
    }
    set_doomed(file, true);
    int descriptor = _open_osfhandle((intptr_t)file, _O_BINARY);
    FILE *stream = descriptor < 0 ? NULL : _fdopen(descriptor, "wb");
    if (descriptor < 0)
        CloseHandle(file);
    else if (!stream)
        _close(descriptor);
    return stream;
}

FILE *xf_start_output(Invocation *call, Output *output) {
    enum { MAY_WRITE = 2 };
    Named named = xf_what_is_named(output->name);
    if (named == NAMES_SOMETHING_ELSE)
        return fopen(output->name, "wb");
    if (named == NAMES_A_FILE && _access(output->name, MAY_WRITE) != 0)
        return NULL;
    return open_temporary(call, output, named == NAMES_A_FILE);
}

bool xf_keep_output(Invocation *call, Output *output) {
    (void)call;
    return set_doomed(handle_of(fileno(output->stream)), false);
}

bool xf_rename_output(Output *output) {
    if (!MoveFileExA(output->temporary, output->target, MOVEFILE_REPLACE_EXISTING))
        return xf_windows_failed();
    output->temporary = NULL;
    return true;
}

void xf_remove_output(Output *output) {
    DeleteFileA(output->temporary);
    output->temporary = NULL;
}
