// The result must not depend on where buffers end, nor on how many threads share the work.
#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "in_memory.h"
#include "support/random.h"
#include "support/suite.h"

enum { LARGEST_SEED = 4096, RECORDS = 450000 };

static void for_each_seed(void (*check)(MemoryFile file)) {
    const char *folder = getenv("SEEDS");
    DIR *seeds = folder ? opendir(folder) : NULL;
    if (!CHECK(seeds != NULL, "SEEDS must name a folder") || !seeds)
        return;
    // NOLINTNEXTLINE(concurrency-mt-unsafe): one thread reads the folder
    for (const struct dirent *entry = readdir(seeds); entry; entry = readdir(seeds)) {
        FILE *stream = entry->d_name[0] == '.'
                           ? NULL
                           : fopen(xf_format(test_arena(), "%s/%s", folder, entry->d_name), "rb");
        if (!stream)
            continue;
        char bytes[LARGEST_SEED];
        size_t size = fread(bytes, 1, sizeof bytes, stream);
        (void)fclose(stream);
        check((MemoryFile){entry->d_name, bytes, size,
                           .options.stride = strstr(entry->d_name, ".raw") ? 12 : 0});
    }
    closedir(seeds);
}

static void check_trickled(MemoryFile file) {
    Converted whole = convert_in_memory(test_arena(), &file);
    CHECK(whole.outcome.done && whole.outcome.points > 0, "%s is refused", file.name);
    for (file.trickle = 1; file.trickle <= 3; file.trickle++) {
        Converted piped = convert_in_memory(test_arena(), &file);
        CHECK(same_result(&whole, &piped), "%s differs in reads of %zu", file.name, file.trickle);
    }
}

static void any_size_of_read(void) {
    for_each_seed(check_trickled);
}

// Only the last line can be cut short unnoticed, in the middle of its last number.
static void check_truncated(MemoryFile file) {
    if (!strstr(file.name, ".ply") && !strstr(file.name, ".pcd"))
        return;
    size_t unnoticed = strstr(file.name, "ascii") ? 3 : 0;
    for (file.size -= unnoticed; file.size-- > 0;) {
        Arena arena = {0};
        file.trickle = file.size % 2 ? LARGEST_SEED : 0;
        CHECK(!convert_in_memory(&arena, &file).outcome.done, "%s passes at %zu bytes", file.name,
              file.size);
        xf_arena_clear(&arena);
    }
}

static void every_truncation_is_refused(void) {
    for_each_seed(check_truncated);
}

// Far longer than the sample and the buffer, so that every kind of place meets a buffer's end.
static void check_long_text(const char *name, const char *head, const char *const pieces[][2]) {
    Text input = {.arena = test_arena()};
    Text expected = {.arena = test_arena()};
    Random random = {5};
    xf_put(&input, head);
    xf_put(&expected, head);
    while (input.length < 600000) {
        size_t choice = xf_random_below(&random, 4);
        xf_put(&input, pieces[choice][0]);
        xf_put(&expected, pieces[choice][1]);
    }
    for (size_t trickle = 0; trickle < 20; trickle += 7) {
        MemoryFile file = {name, input.chars, input.length, .trickle = trickle};
        Converted converted = convert_in_memory(test_arena(), &file);
        CHECK(converted.outcome.done && strcmp(xf_string(&converted.output), expected.chars) == 0,
              "%s is wrong in reads of %zu", name, trickle);
    }
}

static void long_text(void) {
    check_long_text("long.csv", "note,x,y,z\n",
                    (const char *const[][2]){
                        {"a,1.5,2,3\r\n", "a,-2,-1.5,3\r\n"},
                        {"\"two\r\nlines\",\"4\",-5.25,6\r", "\"two\r\nlines\",\"5.25\",-4,6\r"},
                        {"# 1,2,3\n", "# 1,2,3\n"},
                        {"a rather longer note than most,1e3,0,NaN\n",
                         "a rather longer note than most,0,-1000,NaN\n"}});
    check_long_text(
        "long.obj", "",
        (const char *const[][2]){{"v 1 \\\r\n2.50 3\r\n", "v -2.5 \\\r\n-1 3\r\n"},
                                 {"vn 0 1 0\r", "vn -1 0 0\r"},
                                 {"f 1/2 3/4 \\\n5/6 7/8 # 9\n", "f 7/8 5/6 \\\n3/4 1/2 # 9\n"},
                                 {"vt 1 2\n", "vt 1 2\n"}});
}

// Triangles, but for one quad at `odd_face`; and an x that cannot be negated at `odd_vertex`.
static Text large_mesh(size_t odd_vertex, size_t odd_face) {
    Text ply = {.arena = test_arena()};
    xf_print(&ply,
             "ply\nformat binary_big_endian 1.0\nelement vertex %d\nproperty int x\n"
             "property int y\nproperty int z\nelement face %d\n"
             "property list uchar int vertex_indices\nend_header\n",
             RECORDS, RECORDS);
    Random random = {6};
    for (size_t i = 0; i < (size_t)2 * RECORDS; i++) {
        size_t numbers = i == RECORDS + odd_face ? 4 : 3;
        if (i >= RECORDS)
            xf_put_char(&ply, (char)numbers);
        for (size_t k = 0; k < numbers; k++) {
            const char number[4] = {0, 0, 3, (char)xf_random_bits(&random)};
            xf_put_chars(&ply, i == odd_vertex && i < RECORDS ? "\x80\0\0" : number, 4);
        }
    }
    return ply;
}

static void check_threads(Text ply, bool valid) {
    MemoryFile file = {"large.ply", ply.chars, ply.length, .threads = 1};
    Converted alone = convert_in_memory(test_arena(), &file);
    file.threads = 3;
    Converted shared = convert_in_memory(test_arena(), &file);
    CU_ASSERT(alone.outcome.done == valid && same_result(&alone, &shared));
    if (!valid)
        CU_ASSERT_STRING_EQUAL(alone.diagnostics.all.items[0]->message,
                               shared.diagnostics.all.items[0]->message);
}

static void threads_give_the_same_file(void) {
    check_threads(large_mesh(RECORDS, RECORDS), true);
    check_threads(large_mesh(RECORDS, 200000), true);
    check_threads(large_mesh(200000, RECORDS), false);
}

SUITE(TEST(any_size_of_read), TEST(every_truncation_is_refused), TEST(long_text),
      TEST(threads_give_the_same_file));
