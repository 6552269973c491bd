// xfold_explain: a path's handle, handed to tools/explain.
#include "tools/explain/explain.h"

#include "api/path.h"

static void explain(Call *call, void *context) {
    const xfold_path *path = *(const xfold_path **)context;
    BoundPath bound;
    if (!xf_bind_values(call, path, &bound))
        return;
    Text text = {.arena = call->arena};
    xf_explain(&text, &(PathToExplain){.program = bound.program,
                                       .path = path->path,
                                       .params = path->params,
                                       .unset = bound.unset,
                                       .slots = bound.slots,
                                       .slot_is_set = bound.slot_is_set,
                                       .general = path->folded,
                                       .folded = bound.stages});
    xf_return_text(call, &text);
}

char *xfold_explain(const xfold_path *path, xfold_report *report) {
    return xf_call_making(report, explain, (void *)&path);
}
