// What the compiler asks of the operating system, on real files and threads.
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/source.h"
#include "support/suite.h"
#include "support/system.h"

static void remove_path(void *path) {
    (void)remove(path);
}

// Each is removed when the test ends, the newest first.
static const char *to_remove(const char *folder, const char *name) {
    const char *path = xf_path_in(test_arena(), folder, name);
    xf_arena_defer(test_arena(), remove_path, (void *)path);
    return path;
}

static const char *new_folder(void) {
    return mkdtemp((char *)to_remove(".", "system-XXXXXX"));
}

static const char *new_file(const char *folder, const char *name, const char *bytes, size_t size) {
    const char *path = to_remove(folder, name);
    FILE *file = fopen(path, "wb");
    CU_ASSERT(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
    return path;
}

static void paths_are_joined(void) {
    Arena *arena = test_arena();
    CU_ASSERT_STRING_EQUAL(xf_path_beside(arena, "a/b.xf", "c/d.xf"), "a/c/d.xf");
    CU_ASSERT_STRING_EQUAL(xf_path_beside(arena, "b.xf", "d.xf"), "d.xf");
    CU_ASSERT_STRING_EQUAL(xf_path_beside(arena, "a/b.xf", "/d.xf"), "/d.xf");
    CU_ASSERT_STRING_EQUAL(xf_path_in(arena, "a", "d"), "a/d");
    CU_ASSERT_STRING_EQUAL(xf_path_in(arena, "a/", "d"), "a/d");
    CU_ASSERT_STRING_EQUAL(xf_path_in(arena, "", "d"), "d");
    CU_ASSERT_STRING_EQUAL(xf_base_name("a/b.c/d"), "d");
    CU_ASSERT(xf_has_extension("ARM.URDF", ".urdf") && !xf_has_extension("urdf", ".urdf"));
}

static void a_file_is_known_by_any_path(void) {
    const char *folder = new_folder();
    FileStatus file = xf_file_status(test_arena(), new_file(folder, "a", "123", 3));
    FileStatus twin = xf_file_status(test_arena(), new_file(folder, "b", "123", 3));
    const char *link = to_remove(folder, "link");
    CU_ASSERT(symlink("a", link) == 0);
    CU_ASSERT(file.kind == FILE_REGULAR && file.size == 3);
    CU_ASSERT_STRING_EQUAL(xf_file_status(test_arena(), link).identity, file.identity);
    CU_ASSERT_STRING_NOT_EQUAL(twin.identity, file.identity);
    CU_ASSERT(xf_file_status(test_arena(), folder).kind == FILE_FOLDER);
    CU_ASSERT(xf_file_status(test_arena(), "/dev/null").kind == FILE_SPECIAL);
    CU_ASSERT(xf_file_status(test_arena(), to_remove(folder, "c")).kind == FILE_MISSING);
}

static void a_folder_is_listed_in_order(void) {
    const char *folder = new_folder();
    const char *const sorted[] = {".hidden", "B", "a", "b"};
    const char *file = NULL;
    for (size_t i = 0; i < COUNT_OF(sorted); i++)
        file = new_file(folder, sorted[i * 3 % COUNT_OF(sorted)], "", 0);
    FileNames names;
    CU_ASSERT_PTR_NULL(xf_list_folder(test_arena(), folder, &names));
    CU_ASSERT_FATAL(names.count == COUNT_OF(sorted));
    for (size_t i = 0; i < names.count; i++)
        CU_ASSERT_STRING_EQUAL(names.items[i], sorted[i]);
    CU_ASSERT_STRING_EQUAL(xf_list_folder(test_arena(), file, &names), "Not a directory");
}

static void bytes_are_read_as_they_are(void) {
    const char binary[] = "\xff\xfe\0\r\n\x1a!";
    Text bytes = {.arena = test_arena()};
    const char *file = new_file(new_folder(), "a", binary, sizeof binary);
    CU_ASSERT_PTR_NULL(xf_read_file(test_arena(), file, &bytes));
    CU_ASSERT(bytes.length == sizeof binary && memcmp(bytes.chars, binary, sizeof binary) == 0);
}

static void too_large_a_file_is_not_read(void) {
    const char *file = new_file(new_folder(), "a", "", 0);
    CU_ASSERT(truncate(file, ((off_t)SOURCE_LIMIT_MIB << 20) + 1) == 0);
    Text bytes = {.arena = test_arena()};
    const char *problem = xf_read_file(test_arena(), file, &bytes);
    CU_ASSERT(problem && strstr(problem, "256 MiB") && bytes.length == 0);
}

enum { THREADS = 3, ROUNDS = 10000 };

typedef struct {
    Lock *lock;
    size_t sum;
} Counter;

static void add_number(void *context, size_t number) {
    Counter *counter = context;
    for (int i = 0; i < ROUNDS; i++) {
        xf_lock(counter->lock);
        counter->sum += (size_t)1 << number;
        xf_unlock(counter->lock);
    }
}

static void each_thread_runs_once(void) {
    Counter counter = {.lock = xf_new_lock(test_arena())};
    xf_run_on_threads(test_arena(), THREADS, add_number, &counter);
    CU_ASSERT(counter.sum == (size_t)ROUNDS * ((1 << THREADS) - 1));
}

static void a_missing_library_is_named(void) {
    const char *problem = NULL;
    CU_ASSERT_PTR_NULL(xf_load_symbol(test_arena(), "./absent.so", "symbol", &problem));
    CU_ASSERT(problem && strstr(problem, "absent.so"));
}

SUITE(TEST(paths_are_joined), TEST(a_file_is_known_by_any_path), TEST(a_folder_is_listed_in_order),
      TEST(bytes_are_read_as_they_are), TEST(too_large_a_file_is_not_read),
      TEST(each_thread_runs_once), TEST(a_missing_library_is_named));
