// xfold explain: a path link by link, then what it folds to and what that means, in words.
#include "cli/command.h"

static Status run(Invocation *call) {
    const xfold_path *path = NULL;
    Status status = xf_open_path(call, ANY_PATH, &path);
    if (status != STATUS_OK)
        return status;
    return xf_print_text(call, "-", xfold_explain(path, call->report)) ? STATUS_OK : STATUS_FAILED;
}

const Command xf_explain_command = {
    .name = "explain",
    .usage = "[FILE] PATH",
    .summary = "show a path link by link, and say in words what it does",
    .details =
        "Shows each link's conventions and matrix, then the folded matrix, its class, where\n"
        "directions and the origin end up, whether triangles need reversing, and the work\n"
        "for each point before and after folding. Params need not be set. A file whose\n"
        "assertions or loops fail is still explained, with status 1.",
    .example = "xfold explain --from blender --to unreal_asset\n"
               "xfold explain rig.xf --from lidar --to camera --set tilt=12.5",
    .takes_path = true,
    .operand = "FILE",
    .max_operands = 1,
    .run = run,
};
