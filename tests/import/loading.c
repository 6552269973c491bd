#include "import/loading.h"

#include <math.h>
#include <string.h>

#include "core/model/names.h"
#include "core/model/origin.h"
#include "middle/fold/fold.h"
#include "pipeline.h"

Program *load_files(const char *const *files, size_t count, const char *const *options) {
    StoredFile *stored = NEW_ARRAY(test_arena(), StoredFile, count);
    LoadRequest request = {.name = files[0], .options = options, .stored = stored};
    for (const char *const *file = files; file < files + 2 * count; file += 2)
        if (file[1])
            stored[request.stored_count++] = (StoredFile){file[0], file[1], strlen(file[1])};
    while (options && options[request.option_count])
        request.option_count++;
    return xf_load(test_arena(), &request);
}

// Without the quoted lines, where any words might be found.
static const char *said(const Program *program, size_t first) {
    Text text = {.arena = test_arena()};
    for (size_t i = first; i < program->diagnostics.all.count; i++) {
        const Diagnostic *one = program->diagnostics.all.items[i];
        xf_print(&text, "%zu: %s[%s]: %s\n", xf_position(one->span).line,
                 one->severity == SEVERITY_ERROR ? "error" : "warning", one->code, one->message);
        for (size_t j = 0; j < one->notes.count; j++)
            xf_print(&text, "note: %s\n", one->notes.items[j].message);
    }
    return xf_string(&text);
}

static bool says_from(const Program *program, size_t first, const char *expected,
                      const char *words) {
    const char *text = said(program, first);
    return CHECK(program->diagnostics.all.count == first + 1 &&
                     strncmp(text, expected, strlen(expected)) == 0 && strstr(text, words),
                 "expected %s with \"%s\", but got:\n%s", expected, words, text);
}

bool says(const Program *program, const char *expected, const char *words) {
    return says_from(program, 0, expected, words);
}

bool is_quiet(const Program *program) {
    return CHECK(program->diagnostics.all.count == 0, "%s", said(program, 0));
}

static bool find_path(const Program *program, const char *from, const char *to, Path *path) {
    *path = (Path){.from = xf_find_frame(program, from), .to = xf_find_frame(program, to)};
    return CHECK(program->diagnostics.error_count == 0 && path->from && path->to,
                 "there is no %s -> %s:\n%s", from, to, said(program, 0));
}

bool maps(Program *program, const char *from, const char *to, const double point[3],
          const double expected[3]) {
    Path path;
    Transform folded;
    if (!find_path(program, from, to, &path) ||
        !CHECK(xf_fold_path(program, &program->graph, &path, &folded) &&
                   xf_matrix_is_constant(&folded.matrix),
               "%s -> %s is no constant matrix:\n%s", from, to, said(program, 0)))
        return false;
    double m[4][4];
    double out[4];
    xf_matrix_to_doubles(&folded.matrix, m);
    for (int i = 0; i < 4; i++)
        out[i] = m[i][0] * point[0] + m[i][1] * point[1] + m[i][2] * point[2] + m[i][3];
    bool near = true;
    for (int i = 0; i < 3; i++) {
        out[i] /= path.to->convention->kind == CONVENTION_IMAGE && i < 2 ? out[2] : out[3];
        near &= fabs(out[i] - expected[i]) < 1e-9;
    }
    return CHECK(near, "%s -> %s gives (%.12g, %.12g, %.12g), not (%g, %g, %g)", from, to, out[0],
                 out[1], out[2], expected[0], expected[1], expected[2]);
}

bool refuses_path(Program *program, const char *from, const char *to, const char *code,
                  const char *words) {
    Path path;
    Transform folded;
    size_t earlier = program->diagnostics.all.count;
    return find_path(program, from, to, &path) &&
           CHECK(!xf_fold_path(program, &program->graph, &path, &folded), "%s -> %s folds", from,
                 to) &&
           says_from(program, earlier, xf_format(test_arena(), "0: error[%s]", code), words);
}

const char *replaced(const char *text, const char *old, const char *new) {
    const char *at = strstr(text, old);
    if (!CHECK(at != NULL, "there is no \"%s\" to replace", old))
        return text;
    return xf_format(test_arena(), "%.*s%s%s", (int)(at - text), text, new, at + strlen(old));
}

const Link *link_between(const Program *program, const char *from, const char *to) {
    const Link *found = NULL;
    for (size_t i = 0; i < program->links.count; i++) {
        const Link *link = program->links.items[i];
        if (strcmp(link->from->name, from) == 0 && strcmp(link->to->name, to) == 0)
            found = link;
    }
    CU_ASSERT_PTR_NOT_NULL_FATAL(found);
    return found;
}

Link copy_of(const Link *link) {
    Link copy = *link;
    copy.steps.items = xf_copy(test_arena(), link->steps.items, link->steps.count, sizeof(Step));
    return copy;
}

const char *respelt(const Link *corrected) {
    Edits edits = {0};
    if (!corrected->origin->respell(corrected->origin, test_arena(), corrected, &edits))
        return NULL;
    const char *original = corrected->span.source->text;
    Text text = {.arena = test_arena()};
    size_t done = 0;
    for (size_t i = 0; i < edits.count; i++) {
        Span span = edits.items[i].span;
        xf_print(&text, "%.*s%s", (int)(span.offset - done), original + done, edits.items[i].text);
        done = span.offset + span.length;
    }
    xf_put(&text, original + done);
    return xf_string(&text);
}
