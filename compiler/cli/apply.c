// xfold apply: moves the geometry of a point cloud or a mesh along a path.
#include "cli/apply.h"

#include <string.h>

enum { OWN_OPTIONS = 3 }; // those that follow them in the table are the library's

static const char *const *library_options(Invocation *call) {
    const char **list = xf_reserve(call, call->arguments.count + 1, sizeof *list);
    size_t count = 0;
    for (const Option *option = call->command->options + OWN_OPTIONS; option->name; option++) {
        const char *value = xf_option(call, option->name);
        if (value)
            list[count++] =
                option->value ? xf_printed(call, "%s=%s", option->name, value) : option->name;
    }
    return list;
}

// An option that the library refuses is a mistake on the command line.
static Status failure(Invocation *call) {
    const xfold_diagnostic *error = NULL;
    for (size_t i = 0; (error = xfold_report_diagnostic(call->report, i)); i++) {
        if (strcmp(error->code, "bad-option") != 0)
            continue;
        const char *message =
            error->note_count ? xf_printed(call, "%s; %s", error->message, error->notes[0]->message)
                              : xf_printed(call, "%s", error->message);
        xfold_report_clear(call->report);
        return xf_usage_error(call, "%s", message);
    }
    return STATUS_FAILED;
}

static void free_applied(void *applied) {
    xfold_applied_free(applied);
}

static Status run(Invocation *call) {
    const xfold_path *path = NULL;
    Status status = xf_open_path(call, PARAMS_REQUIRED, &path);
    if (status != STATUS_OK)
        return status;
    xf_flush_diagnostics(call);
    bool quiet = xf_option(call, "quiet");
    Transfer *transfer =
        xf_open_transfer(call, xf_option(call, "input"), xf_option(call, "output"), !quiet);
    if (!transfer)
        return STATUS_FAILED;

    transfer->options.options = library_options(call);
    xfold_applied *applied = xfold_apply(path, &transfer->options, call->report);
    xf_end_progress(transfer);
    if (!applied)
        return failure(call);
    xf_defer(call, free_applied, applied);
    xf_flush_diagnostics(call);
    if (!xf_commit_transfer(call, transfer, applied->output_size))
        return STATUS_FAILED;
    if (!quiet)
        (void)fprintf(stderr, "xfold: %s\n", applied->summary);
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
    {.name = "quiet", .letter = 'q', .help = "print only warnings and errors"},
    {.name = "format",
     .value = "xyz|csv|ply|obj|pcd|raw|kitti|nuscenes",
     .help = "what IN is, where its content and extension do not say"},
    {.name = "winding",
     .value = "auto|keep|reverse",
     .help = "the order of each face's corners; auto keeps its front in front"},
    {.name = "normals",
     .value = "move|keep",
     .help = "keep leaves normals as they are, as a projective path needs"},
    {.name = "body",
     .value = "AXES",
     .help = "xyz, csv, ply: also move quaternions, velocities and tangents; the body's own axes "
             "stay (keep), or change from one convention to another (frd,flu)"},
    {.name = "visible",
     .help = "xyz, csv and raw records: keep only the points that land in the picture"},
    {.name = "viewpoint",
     .value = "move|keep",
     .help = "pcd: keep leaves VIEWPOINT as it is; by default it moves with the cloud"},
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
    {0},
};

const Command xf_apply_command = {
    .name = "apply",
    .usage = "[FILE] PATH -i IN -o OUT [OPTION...]",
    .summary = "convert a point cloud or a mesh along a path",
    .details = "Moves positions and normals, reverses faces where they would turn inside out,\n"
               "and keeps everything else. OUT has the format and encoding of IN, and is\n"
               "replaced only once the new file is whole.\n"
               "\n"
               "Name the axes that the file has, which may not be its program's: Blender\n"
               "exports OBJ with y up, so such a file is in gltf's axes.",
    .example = "xfold apply --from gltf --to ros -i chair.obj -o out.obj\n"
               "xfold apply rig.xf --from lidar --to base -i scan.pcd -o scan.pcd\n"
               "xfold apply --from enu --to ned -i survey.csv -o - --columns east,north,height",
    .options = options,
    .takes_path = true,
    .operand = "FILE",
    .max_operands = 1,
    .run = run,
};
