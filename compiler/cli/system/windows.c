// system.h for Windows, but for the replacing of files.
#include <ctype.h>
#include <fcntl.h>
#include <stdlib.h>

#include "cli/system/handles.h"

enum { MOST_AT_ONCE = 1 << 30 }; // bytes, which the system counts in 32 bits

static UINT console_code_page;

static void restore_console(void) {
    SetConsoleOutputCP(console_code_page);
}

void xf_prepare_process(void) {
    for (int file = 0; file <= fileno(stderr); file++)
        if (!xf_is_terminal(file))
            _setmode(file, _O_BINARY);
    console_code_page = GetConsoleOutputCP();
    if (SetConsoleOutputCP(CP_UTF8))
        (void)atexit(restore_console);
}

size_t xf_processor_count(void) {
    SYSTEM_INFO system;
    GetSystemInfo(&system);
    return system.dwNumberOfProcessors;
}

double xf_seconds_now(void) {
    return (double)GetTickCount64() / 1000;
}

static int errno_for(DWORD error) {
    switch (error) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE: return ENOENT;
    case ERROR_ACCESS_DENIED:
    case ERROR_SHARING_VIOLATION:
    case ERROR_WRITE_PROTECT: return EACCES;
    case ERROR_FILE_EXISTS: return EEXIST;
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL: return ENOSPC;
    case ERROR_INVALID_NAME: return EINVAL;
    case ERROR_FILENAME_EXCED_RANGE: return ENAMETOOLONG;
    default: return EIO;
    }
}

bool xf_windows_failed(void) {
    errno = errno_for(GetLastError());
    return false;
}

static bool is_ordinary(HANDLE file, BY_HANDLE_FILE_INFORMATION *facts) {
    return file != INVALID_HANDLE_VALUE && GetFileType(file) == FILE_TYPE_DISK &&
           GetFileInformationByHandle(file, facts) &&
           !(facts->dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY);
}

static bool are_one(HANDLE a, HANDLE b) {
    BY_HANDLE_FILE_INFORMATION first;
    BY_HANDLE_FILE_INFORMATION second;
    return is_ordinary(a, &first) && is_ordinary(b, &second) &&
           first.dwVolumeSerialNumber == second.dwVolumeSerialNumber &&
           first.nFileIndexHigh == second.nFileIndexHigh &&
           first.nFileIndexLow == second.nFileIndexLow;
}

static bool names_handle(const char *name, HANDLE file) {
    HANDLE named = look_at(name);
    bool same = are_one(named, file);
    CloseHandle(named);
    return same;
}

// ---- Names ----

Named xf_what_is_named(const char *name) {
    HANDLE file = look_at(name);
    if (file == INVALID_HANDLE_VALUE)
        return NAMES_NOTHING;
    bool ordinary = is_ordinary(file, &(BY_HANDLE_FILE_INFORMATION){0});
    CloseHandle(file);
    return ordinary ? NAMES_A_FILE : NAMES_SOMETHING_ELSE;
}

bool xf_name_one_file(const char *a, const char *b) {
    HANDLE file = look_at(b);
    bool same = names_handle(a, file);
    CloseHandle(file);
    return same;
}

const char *xf_last_part(const char *name) {
    const char *last = isalpha((unsigned char)name[0]) && name[1] == ':' ? name + 2 : name;
    for (const char *c = last; *c; c++)
        if (*c == '/' || *c == '\\')
            last = c + 1;
    return last;
}

const char *xf_windows_real_path(Invocation *call, const char *name) {
    enum { LONGEST = 3 * 32768 }; // bytes: the system's limit on UTF-16 units, as UTF-8
    char *path = xf_reserve(call, LONGEST, 1);
    HANDLE file = look_at(name);
    DWORD length = GetFinalPathNameByHandleA(file, path, LONGEST, 0);
    CloseHandle(file);
    if (length == 0 || length >= LONGEST)
        return NULL;
    for (char *c = path; (c = strchr(c, '\\'));)
        *c = '/';
    if (strncmp(path, "//?/UNC/", 8) == 0)
        return xf_printed(call, "//%s", path + 8);
    return strncmp(path, "//?/", 4) == 0 ? path + 4 : path;
}

const char *xf_full_path(Invocation *call, const char *name) {
    const char *last = xf_last_part(name);
    const char *folder =
        xf_windows_real_path(call, xf_printed(call, "%.*s.", (int)(last - name), name));
    if (!folder)
        return name;
    return xf_printed(call, "%s%s%s", folder, *xf_last_part(folder) ? "/" : "", last);
}

// ---- Open files ----

int xf_open_input(const char *name) {
    return strcmp(name, "-") == 0 ? _dup(fileno(stdin)) : _open(name, _O_RDONLY | _O_BINARY);
}

void xf_close_input(int file) {
    _close(file);
}

static DWORD at_most(size_t size) {
    return size < MOST_AT_ONCE ? (DWORD)size : MOST_AT_ONCE;
}

static OVERLAPPED at_offset(uint64_t offset) {
    return (OVERLAPPED){.Offset = (DWORD)offset, .OffsetHigh = (DWORD)(offset >> 32)};
}

ptrdiff_t xf_read_at(int file, void *bytes, size_t size, uint64_t offset) {
    if (offset == NEXT_BYTE)
        return _read(file, bytes, at_most(size));
    OVERLAPPED place = at_offset(offset);
    DWORD count = 0;
    bool done = ReadFile(handle_of(file), bytes, at_most(size), &count, &place) ||
                GetLastError() == ERROR_HANDLE_EOF || xf_windows_failed();
    return done ? (ptrdiff_t)count : -1;
}

ptrdiff_t xf_write_at(int file, const void *bytes, size_t size, uint64_t offset) {
    if (offset == NEXT_BYTE)
        return _write(file, bytes, at_most(size));
    OVERLAPPED place = at_offset(offset);
    DWORD count = 0;
    bool done =
        WriteFile(handle_of(file), bytes, at_most(size), &count, &place) || xf_windows_failed();
    return done ? (ptrdiff_t)count : -1;
}

uint64_t xf_bytes_ahead(int file) {
    if (!is_ordinary(handle_of(file), &(BY_HANDLE_FILE_INFORMATION){0}))
        return 0;
    int64_t start = _telli64(file);
    int64_t size = _filelengthi64(file);
    return start >= 0 && start < size ? (uint64_t)(size - start) : 0;
}

bool xf_are_one_file(int a, int b) {
    return are_one(handle_of(a), handle_of(b));
}

bool xf_names_open_file(const char *name, int file) {
    return names_handle(name, handle_of(file));
}

// _isatty would say yes to NUL.
bool xf_is_terminal(int file) {
    return GetConsoleMode(handle_of(file), &(DWORD){0});
}

void xf_reserve_space(int file, uint64_t size) {
    FILE_ALLOCATION_INFO space = {.AllocationSize.QuadPart = (LONGLONG)size};
    SetFileInformationByHandle(handle_of(file), FileAllocationInfo, &space, sizeof space);
}

bool xf_cut_file(int file, uint64_t size) {
    FILE_END_OF_FILE_INFO end = {.EndOfFile.QuadPart = (LONGLONG)size};
    return SetFileInformationByHandle(handle_of(file), FileEndOfFileInfo, &end, sizeof end) ||
           xf_windows_failed();
}

bool xf_sync_file(int file) {
    return FlushFileBuffers(handle_of(file)) || xf_windows_failed();
}
