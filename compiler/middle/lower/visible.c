// `visible`: whether a point lands in the target's picture or clip volume.
#include <math.h>

#include "core/model/names.h"
#include "middle/lower/lowering.h"

static bool require_bounds(Lowering *lowering) {
    const Frame *target = lowering->kernel->path.to;
    const char *name = xf_spell_name(lowering->scratch, target->name);
    Diagnostics *diagnostics = &lowering->program->diagnostics;
    Span span = lowering->kernel->visible_span;
    if (lowering->to->kind == CONVENTION_SPACE) {
        Diagnostic *error =
            xf_error(diagnostics, span, "no-meaning",
                     "`visible` needs a picture or a clip volume, and %s is a space frame", name);
        xf_note(error, NOWHERE, "end the path at the camera's image frame or clip frame");
        return false;
    }
    if (lowering->to->kind == CONVENTION_CLIP || target->width > 0)
        return true;
    Diagnostic *error = xf_error(diagnostics, span, "no-size",
                                 "`visible` needs to know the size of the picture in `%s`", name);
    xf_note(error, target->span,
            "put `size (WIDTH, HEIGHT)` after its convention, or if it is imported, give the "
            "import the option `size: (WIDTH, HEIGHT)`");
    return false;
}

// The verdict so far, or 0 unless low <= value < high. A NaN fails the second comparison.
static IrRef within(Builder *builder, IrRef verdict, IrRef value, double low, double high) {
    IrRef dropped = xf_ir_constant(builder, 0);
    verdict = xf_ir_select(builder, value, xf_ir_constant(builder, low), dropped, verdict);
    return xf_ir_select(builder, value, xf_ir_constant(builder, high), verdict, dropped);
}

static double just_above(const Lowering *lowering, double bound) {
    return lowering->builder.type == TYPE_F32 ? (double)nextafterf((float)bound, INFINITY)
                                              : nextafter(bound, INFINITY);
}

// Callers index pictures with what is stored, so a double must not round up onto the far edge.
static double far_edge(const Lowering *lowering, double edge) {
    if (lowering->kernel->out_type == lowering->builder.type)
        return edge;
    return (edge + (double)nextafterf((float)edge, -INFINITY)) / 2;
}

static IrRef in_picture(Lowering *lowering, IrRef verdict, const IrRef *at) {
    const Frame *image = lowering->kernel->path.to;
    double edge = lowering->to->first_pixel.hi - 0.5;
    for (int i = 0; i < 2; i++)
        verdict = within(&lowering->builder, verdict, at[i], edge,
                         far_edge(lowering, edge + (double)(i ? image->height : image->width)));
    return verdict;
}

static IrRef in_clip_volume(Lowering *lowering, IrRef verdict, const IrRef *at) {
    double nearest = lowering->to->depth_near.hi;
    double farthest = lowering->to->depth_far.hi;
    for (int i = 0; i < 3; i++)
        verdict = within(&lowering->builder, verdict, at[i], i < 2 ? -1 : fmin(nearest, farthest),
                         just_above(lowering, i < 2 ? 1 : fmax(nearest, farthest)));
    return verdict;
}

bool xf_lower_verdict(Lowering *lowering, const IrRef *at, IrRef *verdict) {
    if (!require_bounds(lowering))
        return false;
    Builder *builder = &lowering->builder;
    IrRef zero = xf_ir_constant(builder, 0);
    IrRef ahead = xf_ir_select(builder, zero, lowering->ahead, xf_ir_constant(builder, -1), zero);
    *verdict =
        (lowering->to->kind == CONVENTION_IMAGE ? in_picture : in_clip_volume)(lowering, ahead, at);
    return true;
}
