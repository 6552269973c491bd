// xfold_apply as a function: what it gives back, and how it fails.
#include <errno.h>
#include <string.h>

#include "through_library.h"

static const xfold_path *mirror(void) {
    return keep_path(xfold_path_of_conventions("gltf", "unity", NULL, NULL));
}

static ptrdiff_t read_mesh(void *context, void *bytes, size_t size, uint64_t offset) {
    static const char mesh[] = "v 1 2 3\nv 4 5 6\nvn 1 0 0\nf 1 2 1\n";
    (void)context;
    if (offset > 0 || size < sizeof mesh)
        return 0;
    memcpy(bytes, mesh, sizeof mesh - 1);
    return sizeof mesh - 1;
}

// The context is NULL, or an errno to fail with.
static ptrdiff_t discard(void *context, const void *bytes, size_t size, uint64_t offset) {
    (void)bytes;
    (void)offset;
    errno = context ? *(int *)context : 0;
    return context ? -1 : (ptrdiff_t)size;
}

static void it_needs_only_read_and_write(void) {
    xfold_apply_options options = {.size = sizeof options, .read = read_mesh, .write = discard};
    xfold_applied *applied = xfold_apply(mirror(), &options, NULL);
    CU_ASSERT(applied != NULL);
    if (!applied)
        return;
    CU_ASSERT(applied->points == 2 && applied->normals == 1 && applied->faces == 1);
    CU_ASSERT(applied->output_size == strlen("v -1 2 3\nv -4 5 6\nvn -1 0 0\nf 1 2 1\n"));
    CU_ASSERT_STRING_EQUAL(applied->summary, "2 points and 1 normal moved from gltf to unity, 1 "
                                             "face reversed (obj; portable back end)");
    xfold_applied_free(applied);
    xfold_applied_free(NULL);
}

static void wrong_arguments_are_reported(void) {
    xfold_apply_options options = {.read = read_mesh, .write = discard};
    CU_ASSERT(!xfold_apply(mirror(), &options, test_report()));
    CHECK_ERROR("bad-argument", "`size`");
    options.size = sizeof options;
    CU_ASSERT(!xfold_apply(NULL, &options, test_report()));
    CHECK_ERROR("bad-argument", "`path`");
    CU_ASSERT(!xfold_apply(mirror(), NULL, test_report()));
    CHECK_ERROR("bad-argument", "`options`");
    CU_ASSERT(!xfold_apply(path_in(load(rig_text), "lidar", "head"), &options, NULL));
    options.context = &(int){ENOSPC};
    CU_ASSERT(!xfold_apply(mirror(), &options, test_report()));
    CHECK_ERROR("cannot-write", "No space");
    options.write = NULL;
    CU_ASSERT(!xfold_apply(mirror(), &options, test_report()));
    CHECK_ERROR("bad-argument", "`write`");
}

static void wrong_options_are_reported(void) {
    static const char *const cases[][2] = {{"colums=1,2,3", "no option `colums`"},
                                           {"winding=cw", "auto, keep or reverse"},
                                           {"skip", "whole number"},
                                           {"skip=99999999999999999999999", "whole number"},
                                           {"visible=no", "no value"},
                                           {"body=frd", "frd,flu"},
                                           {"body=ned,flu", "compass"},
                                           {"format=las", "--format takes"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        CU_ASSERT(!apply_to_bytes(mirror(), "t.xyz", "1 2 3\n", 6, cases[i][0]));
        CHECK_ERROR("bad-option", cases[i][1]);
    }
}

static void a_diagnostic_has_its_place_in_the_file(void) {
    CU_ASSERT(!apply_to_bytes(mirror(), "t.xyz", "1 2 3\n4 5x 6\n", 13, NULL));
    const xfold_diagnostic *error = xfold_report_diagnostic(test_report(), 0);
    CU_ASSERT_FATAL(error && error->file);
    CU_ASSERT(strcmp(error->file, "t.xyz") == 0 && error->line == 2 && error->column == 3);
    CU_ASSERT(error->note_count == 1);
}

SUITE(TEST(it_needs_only_read_and_write), TEST(wrong_arguments_are_reported),
      TEST(wrong_options_are_reported), TEST(a_diagnostic_has_its_place_in_the_file));
