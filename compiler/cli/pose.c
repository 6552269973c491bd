// xfold pose: a rigid path as the numbers that other tools ask for.
#include <math.h>

#include "cli/command.h"

typedef struct {
    const char *key;
    const double *numbers;
    size_t count;
    const char *remark;
} Row;

static const char *listed(Invocation *call, const double *numbers, size_t count, double factor,
                          const char *separator) {
    const char *text = "";
    for (size_t i = 0; i < count; i++)
        text = xf_printed(call, "%s%s%s", text, i ? separator : "",
                          xf_numeral(call, numbers[i] * factor));
    return text;
}

static void print_json(Invocation *call, const xfold_path *path, const Row *rows, size_t count) {
    xf_print_json_ends(path);
    printf(",\n  \"unit\": ");
    xf_write_json_string(stdout, xfold_path_describe(path)->to->convention->unit_name);
    for (size_t i = 0; i < count; i++)
        printf(",\n  \"%s\": [%s]", rows[i].key,
               listed(call, rows[i].numbers, rows[i].count, 1, ", "));
    printf("\n}\n");
}

static void print_line(const char *line) {
    xf_write_printable(stdout, line);
    printf("\n");
}

// tf and URDF know only right-handed frames, in metres.
static void print_lines_to_paste(Invocation *call, const xfold_path_info *ends,
                                 const xfold_pose *pose) {
    const xfold_convention *convention = ends->to->convention;
    if (convention->left_handed || convention->unit != ends->from->convention->unit) {
        printf("\n# tf and URDF cannot hold this pose: %s\n",
               convention->left_handed ? "its frames are left-handed" : "its ends differ in unit");
        return;
    }
    printf("\n# For tf, in metres:\nros2 run tf2_ros static_transform_publisher");
    for (int i = 0; i < 3; i++)
        printf(" --%c %s", "xyz"[i], xf_numeral(call, pose->translation[i] * convention->unit));
    for (int i = 0; i < 4; i++)
        printf(" --q%c %s", "xyzw"[i], xf_numeral(call, pose->quaternion[(i + 1) % 4]));
    print_line(xf_printed(call, " --frame-id %s --child-frame-id %s",
                          xf_shell_word(call, ends->to->name),
                          xf_shell_word(call, ends->from->name)));
    print_line(xf_printed(call, "# For a URDF joint whose parent is %s and whose child is %s:",
                          ends->to->name, ends->from->name));
    printf("<origin xyz=\"%s\" rpy=\"%s\"/>\n",
           listed(call, pose->translation, 3, convention->unit, " "),
           listed(call, pose->rpy, 3, 1, " "));
}

static const char *in_degrees(Invocation *call, const double angles[3]) {
    const double degrees = 180 / acos(-1);
    return xf_printed(call, "rad, or %.6g %.6g %.6g deg", angles[0] * degrees + 0,
                      angles[1] * degrees + 0, angles[2] * degrees + 0);
}

static Status run(Invocation *call) {
    const xfold_path *path = NULL;
    Status status = xf_open_path(call, PARAMS_REQUIRED, &path);
    if (status != STATUS_OK)
        return status;
    xfold_pose pose;
    if (!xfold_path_pose(path, &pose, call->report))
        return STATUS_FAILED;
    const xfold_path_info *ends = xfold_path_describe(path);
    const double *q = pose.quaternion;
    const Row rows[] = {
        {"translation", pose.translation, 3, ends->to->convention->unit_name},
        {"quaternion_xyzw", (const double[]){q[1], q[2], q[3], q[0]}, 4, NULL},
        {"quaternion_wxyz", q, 4, NULL},
        {"rpy", pose.rpy, 3, in_degrees(call, pose.rpy)},
        {"rotvec", pose.rotvec, 3, "rad"},
    };
    if (xf_option(call, "json")) {
        print_json(call, path, rows, COUNT_OF(rows));
        return STATUS_OK;
    }
    print_line(xf_printed(call, "# The pose of %s in %s:", ends->from->name, ends->to->name));
    for (const Row *row = rows; row < rows + COUNT_OF(rows); row++)
        printf("%-17s%s%s%s\n", row->key, listed(call, row->numbers, row->count, 1, " "),
               row->remark ? "  # " : "", row->remark ? row->remark : "");
    print_lines_to_paste(call, ends, &pose);
    return STATUS_OK;
}

const Command xf_pose_command = {
    .name = "pose",
    .usage = "[FILE] PATH [--json]",
    .summary = "print a rigid path as a translation and a quaternion or angles",
    .details = "Says where A stands in B: as a translation, a quaternion in both orders, roll,\n"
               "pitch and yaw about fixed axes, and a rotation vector. Then it prints the same\n"
               "as lines to paste into tf and a URDF.",
    .example = "xfold pose rig.xf --from camera --to base\n"
               "xfold pose --from opencv --to ros --json",
    .options =
        (const Option[]){{.name = "json", .help = "print JSON, with angles in radians"}, {0}},
    .takes_path = true,
    .operand = "FILE",
    .max_operands = 1,
    .run = run,
};
