// Loading programs, for the suites of this folder.
#pragma once

#include <string.h>

#include "core/model/names.h"
#include "middle/fold/fold.h"
#include "pipeline.h"
#include "support/suite.h"

static inline Program *load(const char *text) {
    return xf_load_text(test_arena(), "test.xf", text, strlen(text));
}

static inline const char *repeated(const char *piece, size_t times) {
    Text text = {.arena = test_arena()};
    for (size_t i = 0; i < times; i++)
        xf_put(&text, piece);
    return xf_string(&text);
}

static inline const char *first_message(const Program *program) {
    return program->diagnostics.all.count ? program->diagnostics.all.items[0]->message : "";
}

static inline bool is_sound(const Program *program) {
    return CHECK(program->diagnostics.all.count == 0, "%s", first_message(program));
}

// Whether there is just one error, and it has this code.
static inline bool fails_with(const Program *program, const char *code) {
    const Diagnostics *diagnostics = &program->diagnostics;
    return CHECK(diagnostics->all.count == 1 && strcmp(diagnostics->all.items[0]->code, code) == 0,
                 "expected one %s, but got %zu: %s", code, diagnostics->all.count,
                 first_message(program));
}

// The identity if the test has failed.
static inline Transform folded(Program *program, const char *from, const char *to) {
    Transform transform = xf_transform_identity();
    if (is_sound(program))
        CHECK(xf_fold_between(program, &program->graph, xf_find_frame(program, from),
                              xf_find_frame(program, to), &transform),
              "%s -> %s does not fold", from, to);
    return transform;
}
