// xfold_apply: joins a path and the caller's two files to tools/pointfile.
#include "api/apply.h"

#include <inttypes.h>
#include <string.h>

#include "api/path.h"
#include "support/escape.h"

enum {
    TYPICAL_RECORD_SIZE = 24, // in bytes, to guess from a file's size whether the JIT would repay
    MOST_THREADS = 64,
};

typedef struct {
    const xfold_path *path;
    const xfold_apply_options *options;
} Request;

static bool read_request(Call *call, const xfold_apply_options *given, PointFiles *files,
                         ApplySettings *settings) {
    xfold_apply_options options;
    if (!xf_require_argument(call, given, "options") ||
        !xf_read_options(call, given, &options, sizeof options))
        return false;
    if (!options.read || !options.write)
        return xf_require_argument(call, NULL, options.read ? "write" : "read");
    *files =
        (PointFiles){.input_name = options.input_name ? options.input_name : "<input>",
                     .output_name = options.output_name ? options.output_name : "<output>",
                     .input_size = options.input_size,
                     .threads = options.threads < MOST_THREADS ? options.threads : MOST_THREADS,
                     .context = options.context,
                     .read = options.read,
                     .write = options.write};
    if (!xf_read_apply_settings(call, options.options, settings))
        return false;
    uint64_t records = options.input_size / TYPICAL_RECORD_SIZE;
    if (settings->backend == XFOLD_BACKEND_AUTO)
        settings->backend = xfold_backend_for(records < SIZE_MAX ? (size_t)records : SIZE_MAX);
    return true;
}

static void put_count(Text *text, const char *before, uint64_t count, const char *what) {
    xf_print(text, "%s%" PRIu64 " %s%s", before, count, what, count == 1 ? "" : "s");
}

static void put_frame(Text *text, const char *before, const Frame *frame) {
    xf_put(text, before);
    xf_put_printable(text, frame->name, strlen(frame->name));
}

static const char *summarise(Arena *arena, const Path *path, const PathMotion *motion,
                             const PointOutcome *outcome) {
    Text text = {.arena = arena};
    put_count(&text, "", outcome->points, "point");
    if (outcome->normals > 0)
        put_count(&text, " and ", outcome->normals, "normal");
    put_frame(&text, " moved from ", path->from);
    put_frame(&text, " to ", path->to);
    if (outcome->faces > 0) {
        put_count(&text, ", ", outcome->faces, "face");
        xf_put(&text, motion->motion.faces == FACES_REVERSE ? " reversed" : " kept");
    }
    if (motion->visible)
        xf_print(&text, ", %" PRIu64 " left out as not visible", outcome->unseen);
    bool jit = xfold_kernel_describe(motion->points)->backend == XFOLD_BACKEND_JIT;
    xf_print(&text, " (%s; %s back end)", outcome->format, jit ? "jit" : "portable");
    return xf_string(&text);
}

static void apply(Call *call, void *context) {
    const Request *request = context;
    PointFiles files;
    ApplySettings settings;
    if (!xf_require_handle(call, request->path, "path") ||
        !read_request(call, request->options, &files, &settings))
        return;
    const PathMotion *motion = xf_motion_of_path(call, request->path, &settings);
    if (!motion)
        return;
    PointOutcome outcome =
        xf_convert_points(call->diagnostics, &files, &settings.file, &motion->motion);
    if (!outcome.done)
        return;
    xfold_applied *applied = xf_new_handle(call, sizeof *applied);
    *applied = (xfold_applied){
        .points = outcome.points,
        .normals = outcome.normals,
        .faces = outcome.faces,
        .output_size = outcome.output_size,
        .summary = summarise(xf_handle_arena(applied), &request->path->path, motion, &outcome)};
}

xfold_applied *xfold_apply(const xfold_path *path, const xfold_apply_options *options,
                           xfold_report *report) {
    return xf_call_making(report, apply, &(Request){path, options});
}

void xfold_applied_free(xfold_applied *applied) {
    xf_release_handle(applied);
}
