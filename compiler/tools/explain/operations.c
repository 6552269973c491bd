// The work that a path takes for each point: step by step, and once it is folded.
#include "core/steps/product.h"
#include "middle/lower/lower.h"
#include "tools/explain/explanation.h"

// The IR of a kernel for the points of a path that folds to `stages`.
static const KernelIr *lower_points(Explanation *out, Arena *arena, const Stages *stages,
                                    ParamList params) {
    Frame from = {.name = "", .convention = stages->from};
    Frame to = {.name = "", .convention = stages->to};
    Field field = {.quantity = QUANTITY_POINTS};
    Kernel kernel = {.name = "explained",
                     .path = {.from = &from, .to = &to},
                     .fields = &field,
                     .field_count = 1,
                     .in_type = TYPE_F64,
                     .out_type = TYPE_F64};
    Program quiet = *out->subject->program; // what cannot be lowered is just not counted
    quiet.diagnostics = (Diagnostics){.arena = arena};
    return xf_lower(&quiet, arena, &kernel, stages, params);
}

typedef struct {
    ParamList params; // of the link that is being counted
    size_t steps;
    IrCounts counts;
} Unfolded;

static void count_step(Explanation *out, Unfolded *unfolded, const Stages *step) {
    Arena *scratch = xf_scratch_new(out->arena);
    const KernelIr *ir = lower_points(out, scratch, step, unfolded->params);
    IrCounts counts = ir ? xf_ir_count(ir, true) : (IrCounts){0};
    xf_scratch_free(scratch);
    unfolded->steps++;
    unfolded->counts.arithmetic += counts.arithmetic;
    for (int op = 0; op < IR_OP_COUNT; op++)
        unfolded->counts.of[op] += counts.of[op];
}

// Apart from count_steps, to keep its matrices off the stack of nested inverses.
__attribute__((noinline)) static void count_alone(Explanation *out, Unfolded *unfolded,
                                                  const Step *step, Sense sense) {
    const Convention *target = step->target ? step->target : step->working;
    Product product = {.graph = &out->subject->program->graph};
    Step copy = *step;
    Stages folded;
    if (xf_multiply_steps(&product, (Steps){.items = &copy, .count = 1}, sense) &&
        xf_finish_stages(&product, sense == FORWARDS ? step->working : target,
                         sense == FORWARDS ? target : step->working, &folded))
        count_step(out, unfolded, &folded);
}

static void count_steps(Explanation *out, Unfolded *unfolded, Steps steps, Sense sense) {
    for (size_t i = 0; i < steps.count; i++) {
        const Step *step = &steps.items[i];
        if (step->kind == STEP_INVERSE)
            count_steps(out, unfolded, step->inverse, xf_reverse(sense));
        else
            count_alone(out, unfolded, step, sense);
    }
}

static void count_hop(Explanation *out, Unfolded *unfolded, Hop hop) {
    Ends ends = {xf_hop_start(hop)->convention, xf_hop_end(hop)->convention};
    unfolded->params =
        xf_route_params(out->subject->program, out->arena, xf_hop_start(hop), xf_hop_end(hop));
    Matrix identity = xf_matrix_identity();
    if (hop.link->kind == LINK_PLACEMENT) {
        Transform change = xf_change_of_convention(&out->subject->program->graph, ends.source,
                                                   ends.target, hop.link->facing);
        if (!xf_matrix_same(&change.matrix, &identity))
            count_step(out, unfolded, &(Stages){ends.source, ends.target, .last = change});
    }
    count_steps(out, unfolded, hop.link->steps, hop.sense);
}

static const char *say_counts(Explanation *out, IrCounts counts) {
    Text text = {.arena = out->arena};
    xf_put_ir_counts(&text, &counts);
    return xf_format(out->arena, "%zu (%s)", counts.arithmetic, xf_string(&text));
}

void xf_explain_operations(Explanation *out, Route route) {
    Unfolded unfolded = {0};
    for (size_t i = 0; i < route.count; i++)
        count_hop(out, &unfolded, route.items[i]);
    const KernelIr *ir =
        lower_points(out, out->arena, &out->subject->general, out->subject->params);
    if (!ir)
        return;
    xf_explain_line(out, NULL, "operations for each point");
    xf_explain_line(out, "before", "%s, in %zu step%s", say_counts(out, unfolded.counts),
                    unfolded.steps, xf_plural(unfolded.steps));
    xf_explain_line(out, "after", "%s", say_counts(out, xf_ir_count(ir, true)));
    if (xf_ir_count(ir, false).arithmetic)
        xf_explain_line(out, "set-up", "%s, once for each call",
                        say_counts(out, xf_ir_count(ir, false)));
}
