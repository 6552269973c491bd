// Guard pages and crashes: on Windows, in WebAssembly, which has neither, and with POSIX.
#define _DEFAULT_SOURCE // for MAP_ANONYMOUS
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "runner.h"

#if defined(_WIN32)
#include <windows.h>

static size_t page_size(void) {
    return 4096;
}

static unsigned char *reserve(size_t size, size_t page) {
    unsigned char *all = VirtualAlloc(NULL, size + 2 * page, MEM_RESERVE, PAGE_NOACCESS);
    return all && VirtualAlloc(all + page, size, MEM_COMMIT, PAGE_READWRITE) ? all : NULL;
}

static void release(unsigned char *all, size_t size) {
    (void)size;
    VirtualFree(all, 0, MEM_RELEASE);
}

#elif defined(__wasm__)

static size_t page_size(void) {
    return 4096;
}

static unsigned char *reserve(size_t size, size_t page) {
    return aligned_alloc(page, size + 2 * page);
}

static void release(unsigned char *all, size_t size) {
    (void)size;
    free(all);
}

#else
#include <sys/mman.h>

static size_t page_size(void) {
    return (size_t)sysconf(_SC_PAGESIZE);
}

static unsigned char *reserve(size_t size, size_t page) {
    unsigned char *all = mmap(NULL, size + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return all != MAP_FAILED && mprotect(all + page, size, PROT_READ | PROT_WRITE) == 0 ? all
                                                                                        : NULL;
}

static void release(unsigned char *all, size_t size) {
    munmap(all, size);
}

#endif

Region new_region(size_t size) {
    size_t page = page_size();
    size = (size / page + 1) * page;
    unsigned char *all = reserve(size, page);
    if (!all)
        abort();
    return (Region){all + page, all + page + size};
}

void free_region(Region region) {
    release(region.begin - page_size(), (size_t)(region.end - region.begin) + 2 * page_size());
}

#ifdef __wasm__
void report_crashes(void) {
}
#else
#include <signal.h>

static void report_crash(int signal_number) {
    (void)signal_number;
    static const char crashed[] = ": it crashed, perhaps on a guard page\n";
    bool written = write(STDOUT_FILENO, report, (unsigned)strlen(report)) >= 0 &&
                   write(STDOUT_FILENO, crashed, sizeof crashed - 1) >= 0;
    _exit(written ? 1 : 2);
}

void report_crashes(void) {
    (void)signal(SIGSEGV, report_crash);
    (void)signal(SIGILL, report_crash);
#ifdef SIGBUS
    (void)signal(SIGBUS, report_crash);
#endif
}
#endif
