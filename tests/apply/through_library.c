#include "through_library.h"

#include <string.h>

enum { MOST_WORDS = 8 };

typedef struct {
    const char *input;
    size_t size;
    Text output;
} Ends;

static ptrdiff_t read_input(void *context, void *bytes, size_t size, uint64_t offset) {
    const Ends *ends = context;
    size = size < ends->size - offset ? size : ends->size - (size_t)offset;
    memcpy(bytes, ends->input + offset, size);
    return (ptrdiff_t)size;
}

static ptrdiff_t write_output(void *context, const void *bytes, size_t size, uint64_t offset) {
    Ends *ends = context;
    CU_ASSERT(offset == ends->output.length);
    xf_put_chars(&ends->output, bytes, size);
    return (ptrdiff_t)size;
}

static const char **words_of(const char *text) {
    const char **words = NEW_ARRAY(test_arena(), const char *, MOST_WORDS + 1);
    for (size_t count = 0; text && *text && count < MOST_WORDS; count++) {
        size_t length = strcspn(text, " ");
        words[count] = xf_copy_string(test_arena(), text, length);
        text += length + (text[length] == ' ');
    }
    return words;
}

const Text *apply_to_bytes(const xfold_path *path, const char *name, const void *bytes, size_t size,
                           const char *options) {
    Ends *ends = NEW(test_arena(), Ends);
    *ends = (Ends){bytes, size, {.arena = test_arena()}};
    xfold_apply_options request = {.size = sizeof request,
                                   .read = read_input,
                                   .write = write_output,
                                   .context = ends,
                                   .input_name = name,
                                   .input_size = size,
                                   .options = words_of(options)};
    xfold_report_clear(test_report());
    xfold_applied *applied = xfold_apply(path, &request, test_report());
    bool done = applied != NULL;
    CU_ASSERT(done != xfold_report_has_error(test_report()));
    CU_ASSERT(!applied || applied->output_size == ends->output.length);
    xfold_applied_free(applied);
    return done ? &ends->output : NULL;
}

const Text *apply_between(const char *ends, const char *name, const void *bytes, size_t size,
                          const char *options) {
    const char **names = words_of(ends);
    return apply_to_bytes(keep_path(xfold_path_of_conventions(names[0], names[1], NULL, NULL)),
                          name, bytes, size, options);
}
