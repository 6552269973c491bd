// system.h for Windows. Names go to the system as UTF-16, whatever the host program's code page.
#include "support/system_port.h"

#include <errno.h>
#include <locale.h>
#include <process.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>
#ifdef __SSE__
#include <xmmintrin.h>
#endif

#include "support/text.h"

// Bytes that are not UTF-8 become U+FFFD.
static const wchar_t *widen(Arena *arena, const char *text) {
    int size = MultiByteToWideChar(CP_UTF8, 0, text, -1, NULL, 0);
    wchar_t *wide = NEW_ARRAY(arena, wchar_t, (size_t)size + 1);
    MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, size);
    return wide;
}

static const char *narrow(Arena *arena, const wchar_t *wide) {
    int size = WideCharToMultiByte(CP_UTF8, 0, wide, -1, NULL, 0, NULL, NULL);
    char *text = NEW_ARRAY(arena, char, (size_t)size + 1);
    WideCharToMultiByte(CP_UTF8, 0, wide, -1, text, size, NULL, NULL);
    return text;
}

const char *xf_describe_error(Arena *arena, int error) {
    if (error == ENOMEM)
        xf_out_of_memory(arena);
    // NOLINTNEXTLINE(concurrency-mt-unsafe): here each thread has its own buffer
    return xf_format(arena, "%s", strerror(error));
}

// How much the first `length` characters of a format print.
static size_t printed_length(char *format, size_t length, va_list args) {
    char next = format[length];
    format[length] = '\0';
    va_list copy;
    va_copy(copy, args);
    int printed = vsnprintf(NULL, 0, format, copy);
    va_end(copy);
    format[length] = next;
    return (size_t)printed;
}

static void restore_points(char *buffer, size_t size, char *format, va_list args, char point) {
    for (size_t start = 0, end; format[start += strcspn(format + start, "%")]; start = end) {
        end = start + 2 + strspn(format + start + 1, "0123456789+-#.* hlLjzt");
        if (!strchr("aAeEfFgG", format[end - 1]))
            continue;
        size_t last = printed_length(format, end, args);
        for (size_t i = printed_length(format, start, args); i < last && i < size; i++)
            if (buffer[i] == point)
                buffer[i] = '.';
    }
}

// Not every C library here lets a thread have its own locale, so numbers are mended afterwards.
int xf_print_in_c_locale(char *buffer, size_t size, const char *format, va_list args) {
    // NOLINTNEXTLINE(concurrency-mt-unsafe): here it only returns a pointer
    char point = localeconv()->decimal_point[0];
    if (point == '.')
        return vsnprintf(buffer, size, format, args);
    char *own_format = _strdup(format);
    if (!own_format)
        return -1;
    va_list copy;
    va_copy(copy, args);
    int length = vsnprintf(buffer, size, format, copy);
    va_end(copy);
    restore_points(buffer, size, own_format, args, point);
    free(own_format);
    return length;
}

// MinGW's fesetenv sets only the x87's modes, and it is SSE that does the arithmetic.
FloatModes xf_reset_float_modes(void) {
    FloatModes modes = {0};
#ifdef __SSE__
    modes.more = _mm_getcsr();
#endif
    (void)fegetenv(&modes.environment);
    (void)fesetenv(FE_DFL_ENV);
#ifdef __SSE__
    _mm_setcsr(_MM_MASK_MASK);
#endif
    return modes;
}

void xf_restore_float_modes(const FloatModes *modes) {
    (void)fesetenv(&modes->environment);
#ifdef __SSE__
    _mm_setcsr(modes->more);
#endif
}

// ---- Paths ----

bool xf_is_separator(char c) {
    return c == '/' || c == '\\';
}

size_t xf_root_length(const char *path) {
    size_t drive = (path[0] | ' ') >= 'a' && (path[0] | ' ') <= 'z' && path[1] == ':' ? 2 : 0;
    return drive + xf_is_separator(path[drive]);
}

// ---- Files and folders ----

FileStatus xf_file_status(Arena *arena, const char *path) {
    HANDLE file =
        CreateFileW(widen(arena, path), 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                    NULL, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
    if (file == INVALID_HANDLE_VALUE)
        return (FileStatus){FILE_MISSING, .identity = ""};
    BY_HANDLE_FILE_INFORMATION found;
    bool on_disk = GetFileType(file) == FILE_TYPE_DISK && GetFileInformationByHandle(file, &found);
    CloseHandle(file);
    if (!on_disk)
        return (FileStatus){FILE_SPECIAL, .identity = xf_format(arena, "device %s", path)};
    const char *identity = xf_format(arena, "%lx:%lx:%lx", found.dwVolumeSerialNumber,
                                     found.nFileIndexHigh, found.nFileIndexLow);
    if (found.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY)
        return (FileStatus){FILE_FOLDER, .identity = identity};
    return (FileStatus){FILE_REGULAR, (uint64_t)found.nFileSizeHigh << 32 | found.nFileSizeLow,
                        identity};
}

FILE *xf_port_open(Arena *arena, const char *path) {
    if (xf_file_status(arena, path).kind != FILE_FOLDER)
        return _wfopen(widen(arena, path), L"rb");
    errno = EISDIR; // and not "permission denied"
    return NULL;
}

static void close_search(void *search) {
    FindClose(search);
}

int xf_port_list(Arena *arena, Arena *scratch, const char *path, FileNames *names) {
    FileKind kind = xf_file_status(scratch, path).kind;
    if (kind != FILE_FOLDER)
        return kind == FILE_MISSING ? ENOENT : ENOTDIR;
    WIN32_FIND_DATAW entry;
    HANDLE search = FindFirstFileW(widen(scratch, xf_path_in(scratch, path, "*")), &entry);
    if (search == INVALID_HANDLE_VALUE) // an empty drive has not even "."
        return GetLastError() == ERROR_FILE_NOT_FOUND ? 0 : EACCES;
    xf_arena_defer(scratch, close_search, search);
    do
        APPEND(arena, *names, narrow(arena, entry.cFileName));
    while (FindNextFileW(search, &entry));
    return GetLastError() == ERROR_NO_MORE_FILES ? 0 : EIO;
}

// ---- Threads ----

struct Lock {
    SRWLOCK slim;
};

Lock *xf_new_lock(Arena *arena) {
    Lock *lock = NEW(arena, Lock);
    InitializeSRWLock(&lock->slim);
    return lock;
}

void xf_lock(Lock *lock) {
    AcquireSRWLockExclusive(&lock->slim);
}

bool xf_try_lock(Lock *lock) {
    return TryAcquireSRWLockExclusive(&lock->slim) != 0;
}

void xf_unlock(Lock *lock) {
    ReleaseSRWLockExclusive(&lock->slim);
}

static unsigned __stdcall run_thread(void *argument) {
    const Task *task = argument;
    task->work(task->context, task->number);
    return 0;
}

bool xf_port_start(Task *task) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): that is how it returns a handle
    task->thread = (HANDLE)_beginthreadex(NULL, 0, run_thread, task, 0, NULL);
    return task->thread != NULL;
}

void xf_port_join(const Task *task) {
    WaitForSingleObject(task->thread, INFINITE);
    CloseHandle(task->thread);
}
