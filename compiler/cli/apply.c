// xfold apply: moves the geometry of a point cloud or a mesh along a path.
#include "cli/apply.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "support/escape.h"

enum {
    MOST_DIGITS = 17,
    LARGEST_SIZE = 1 << 26,
    TYPICAL_RECORD_SIZE = 24, // in bytes, to guess from a file's size whether the JIT would repay
};

static bool option_is(const Invocation *call, const char *name, const char *value) {
    const char *given = xf_option(call, name);
    return given && strcmp(given, value) == 0;
}

static bool read_size(Invocation *call, const char *name, size_t least, size_t most, size_t *size) {
    const char *text = xf_option(call, name);
    if (!text)
        return true;
    char *end = NULL;
    unsigned long long value = strtoull(text, &end, 10);
    if (*text < '0' || *text > '9' || *end || value < least || value > most) {
        xf_usage_error(call, "--%s takes a whole number from %zu to %zu, not `%s`", name, least,
                       most, text);
        return false;
    }
    *size = (size_t)value;
    return true;
}

// By its name, or as itself.
static bool read_mark(Invocation *call, const char *name, const char *marks, char *mark) {
    static const struct {
        const char *name;
        char mark;
    } names[] = {{"point", '.'}, {"comma", ','}, {"semicolon", ';'}, {"bar", '|'},
                 {"tab", '\t'},  {"\\t", '\t'},  {"space", ' '}};
    const char *text = xf_option(call, name);
    if (!text)
        return true;
    *mark = (char)(strlen(text) == 1 ? *text : '\0');
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(text, names[i].name) == 0)
            *mark = names[i].mark;
    if (*mark && strchr(marks, *mark))
        return true;
    xf_usage_error(call, "--%s takes %s, not `%s`", name,
                   strchr(marks, '.') ? "point or comma" : "space, tab, comma, semicolon or bar",
                   text);
    return false;
}

static bool read_options(Invocation *call, PointOptions *options) {
    *options = (PointOptions){.format = xf_option(call, "format"),
                              .columns = xf_option(call, "columns"),
                              .type = xf_option(call, "type"),
                              .keep_normals = option_is(call, "normals", "keep")};
    size_t precision = 0;
    bool valid = read_size(call, "precision", 1, MOST_DIGITS, &precision) &&
                 read_size(call, "stride", 1, LARGEST_SIZE, &options->stride) &&
                 read_size(call, "offset", 0, LARGEST_SIZE, &options->offset) &&
                 read_size(call, "skip", 0, LARGEST_SIZE, &options->skip) &&
                 read_mark(call, "delimiter", " \t,;|", &options->delimiter) &&
                 read_mark(call, "decimal", ".,", &options->decimal);
    options->precision = (int)precision;
    return valid;
}

static xfold_backend choose_backend(const Invocation *call, uint64_t input_size) {
    if (option_is(call, "backend", "jit"))
        return XFOLD_BACKEND_JIT;
    if (option_is(call, "backend", "portable"))
        return XFOLD_BACKEND_PORTABLE;
    uint64_t records = input_size / TYPICAL_RECORD_SIZE;
    return xfold_backend_for(records < SIZE_MAX ? (size_t)records : SIZE_MAX);
}

static void put_name(Text *text, const char *name) {
    xf_put_printable(text, name, strlen(name));
}

// A point file is no Source, since it is never held whole; the form is a diagnostic's all the same.
static void print_problem(Invocation *call, const char *input, const PointProblem *problem) {
    Text text = {.arena = call->arena};
    put_name(&text, strcmp(input, "-") == 0 ? "<stdin>" : input);
    if (problem->place.line > 0)
        xf_print(&text, ":%" PRIu64 ":%" PRIu64, problem->place.line, problem->place.column);
    xf_print(&text, ": %s[%s]: ", problem->fatal ? "error" : "warning", problem->code);
    if (problem->place.binary)
        xf_print(&text, "at byte %" PRIu64 ": ", problem->place.byte);
    xf_print(&text, "%s\n", problem->message);
    if (problem->advice)
        xf_print(&text, "note: %s\n", problem->advice);
    (void)fputs(xf_string(&text), stderr);
}

static void put_count(Text *text, uint64_t count, const char *what) {
    xf_print(text, "%" PRIu64 " %s%s", count, what, count == 1 ? "" : "s");
}

static void print_summary(Invocation *call, const xfold_path *path, const PathMotion *motion,
                          const PointOutcome *outcome) {
    PathView view = xf_view_path(call->arena, path);
    Text text = {.arena = call->arena};
    xf_put(&text, "xfold: ");
    put_count(&text, outcome->points, "point");
    if (outcome->normals > 0) {
        xf_put(&text, " and ");
        put_count(&text, outcome->normals, "normal");
    }
    xf_put(&text, " moved from ");
    put_name(&text, view.path.from->name);
    xf_put(&text, " to ");
    put_name(&text, view.path.to->name);
    if (outcome->faces > 0) {
        xf_put(&text, ", ");
        put_count(&text, outcome->faces, "face");
        xf_put(&text, motion->motion.faces == FACES_REVERSE ? " reversed" : " kept");
    }
    bool jit = xfold_kernel_describe(motion->points)->backend == XFOLD_BACKEND_JIT;
    xf_print(&text, " (%s; %s back end)\n", outcome->format, jit ? "jit" : "portable");
    (void)fputs(xf_string(&text), stderr);
}

static Status report(Invocation *call, const char *input, const PointOutcome *outcome) {
    for (size_t i = 0; i < outcome->problems.count; i++) {
        const PointProblem *problem = &outcome->problems.items[i];
        if (!problem->fatal || !outcome->misused)
            print_problem(call, input, problem);
        else
            return xf_usage_error(call, "%s%s%s", problem->message, problem->advice ? "; " : "",
                                  problem->advice ? problem->advice : "");
    }
    return outcome->done ? STATUS_OK : STATUS_FAILED;
}

static Status run(Invocation *call) {
    PointOptions options;
    if (!read_options(call, &options))
        return STATUS_USAGE;
    const xfold_path *path = NULL;
    Status status = xf_open_path(call, PARAMS_REQUIRED, &path);
    if (status != STATUS_OK)
        return status;
    const char *input = xf_option(call, "input");
    bool quiet = xf_option(call, "quiet");
    Transfer *transfer = xf_open_transfer(call, input, xf_option(call, "output"), !quiet);
    if (!transfer)
        return STATUS_FAILED;
    const PathMotion *motion =
        xf_motion_of_path(call, path, choose_backend(call, transfer->files.input_size));
    if (!motion)
        return STATUS_FAILED;
    xf_flush_diagnostics(call);

    PointOutcome outcome =
        xf_convert_points(call->arena, &transfer->files, &options, &motion->motion);
    xf_end_progress(transfer);
    if (outcome.write_error)
        xf_output_failed(call, transfer->output, outcome.write_error);
    status = report(call, input, &outcome);
    if (status != STATUS_OK)
        return status;
    if (!xf_commit_transfer(transfer, outcome.output_size))
        return STATUS_FAILED;
    if (!quiet)
        print_summary(call, path, motion, &outcome);
    return STATUS_OK;
}

static const Option options[] = {
    {.name = "input",
     .letter = 'i',
     .value = "IN",
     .required = true,
     .help = "the file to read, or - for standard input"},
    {.name = "output",
     .letter = 'o',
     .value = "OUT",
     .required = true,
     .help = "the file to write, which may be IN, or - for standard output"},
    {.name = "format",
     .value = "xyz|csv|ply|obj|pcd|raw|kitti|nuscenes",
     .help = "what IN is, where its content and extension do not say"},
    {.name = "winding",
     .value = "auto|keep|reverse",
     .help = "the order of each face's corners; auto keeps its front in front"},
    {.name = "normals",
     .value = "move|keep",
     .help = "keep leaves normals as they are, as a projective path needs"},
    {.name = "precision",
     .value = "DIGITS",
     .help = "in text, the most significant digits to print; by default, all that count"},
    {.name = "columns",
     .value = "LIST",
     .help = "xyz, csv, raw: what each column is (_,x,y,z,nx,ny,nz), or where x, y, z and any "
             "normals are, by number (2,3,4) or by name (east,north,height)"},
    {.name = "delimiter", .value = "MARK", .help = "xyz, csv: space, tab, comma, semicolon or bar"},
    {.name = "decimal", .value = "MARK", .help = "xyz, csv: point or comma"},
    {.name = "skip",
     .value = "LINES",
     .help = "xyz, csv: how many lines at the top to copy unread"},
    {.name = "stride", .value = "BYTES", .help = "raw: the size of a record"},
    {.name = "type",
     .value = "TYPE",
     .help = "raw: the type of a coordinate: f32 (the default), f64, i16, u16, i32 and so on"},
    {.name = "offset", .value = "BYTES", .help = "raw: where a record's columns start"},
    {.name = "backend",
     .value = "auto|jit|portable",
     .help = "what computes the points; auto takes the JIT where the file repays it"},
    {.name = "quiet", .letter = 'q', .help = "print only warnings and errors"},
    {0},
};

const Command xf_apply_command = {
    .name = "apply",
    .usage = "[FILE] PATH -i IN -o OUT [OPTION...]",
    .summary = "convert a point cloud or a mesh along a path",
    .details = "Moves positions and normals, reverses faces where they would turn inside out,\n"
               "and keeps everything else. OUT has the format and encoding of IN, and is\n"
               "replaced only once the new file is whole.",
    .example = "xfold apply --from blender --to unity -i chair.obj -o out.obj\n"
               "xfold apply rig.xf --from lidar --to base -i scan.pcd -o scan.pcd\n"
               "xfold apply --from enu --to ned -i survey.csv -o - --columns east,north,height",
    .options = options,
    .takes_path = true,
    .operand = "FILE",
    .max_operands = 1,
    .run = run,
};
