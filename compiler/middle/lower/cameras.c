// The quantities that follow a point or a ray from stage to stage, and so can pass through lenses.
// core/steps has the mathematics. Here a record's numbers are lifted into its algebra, and the
// results are lowered again.
#include "middle/lower/lowering.h"

static void lower_vector(Lowering *lowering, Vector vector, int count, IrRef *out) {
    for (int i = 0; i < count; i++)
        out[i] = xf_lower_scalar(lowering, vector.at[i]);
}

bool xf_lower_through_lenses(Lowering *lowering, const IrRef *in, IrRef *out) {
    Vector point;
    for (int i = 0; i < 3; i++)
        point.at[i] = xf_lift(lowering, in[i]);
    MappedPoint mapped =
        xf_follow_point(lowering->graph, lowering->stages, point, lowering->builder.type);
    lower_vector(lowering, mapped.at, 3, out);
    if (lowering->kernel->visible)
        lowering->ahead = xf_lower_scalar(lowering, mapped.ahead);
    return true;
}

static bool require_ends(Lowering *lowering, ConventionKind target) {
    if (lowering->from->kind == CONVENTION_IMAGE && lowering->to->kind == target)
        return true;
    Diagnostic *error = xf_refuse_meaning(
        lowering,
        xf_format(lowering->scratch, "goes from %s to %s, and not from image to %s",
                  xf_convention_kind_name(lowering->from->kind),
                  xf_convention_kind_name(lowering->to->kind), xf_convention_kind_name(target)));
    if (lowering->from->kind == CONVENTION_SPACE && lowering->to->kind == CONVENTION_IMAGE)
        xf_note(error, NOWHERE, "to project, use `points`, which gives u, v and depth");
    else if (lowering->from->kind == CONVENTION_IMAGE && lowering->to->kind != CONVENTION_CLIP)
        xf_note(error, NOWHERE, "on this path, use `%s`",
                target == CONVENTION_SPACE ? "pixels" : "rays");
    return false;
}

static bool follow_ray(Lowering *lowering, ConventionKind target, const IrRef pixel[2], int count,
                       IrRef *out) {
    if (!require_ends(lowering, target))
        return false;
    if (xf_depth_matters(lowering->stages)) {
        Diagnostic *error =
            xf_refuse_meaning(lowering, "takes a pixel to a different place at each depth");
        xf_note(
            error, NOWHERE,
            "there is a translation between two cameras on the way: use `points` or "
            "`depth_image`, which are given the depth, or join the cameras by a rotation alone");
        return false;
    }
    Scalar u = xf_lift(lowering, pixel[0]);
    Scalar v = xf_lift(lowering, pixel[1]);
    lower_vector(lowering,
                 xf_follow_ray(lowering->graph, lowering->stages, u, v, lowering->builder.type),
                 count, out);
    return true;
}

bool xf_lower_rays(Lowering *lowering, const IrRef *in, IrRef *out) {
    if (!follow_ray(lowering, CONVENTION_SPACE, in, 3, out))
        return false;
    xf_ir_normalise(&lowering->builder, out);
    return true;
}

bool xf_lower_pixels(Lowering *lowering, const IrRef *in, IrRef *out) {
    lowering->ahead = xf_ir_constant(&lowering->builder, 1); // a ray that is behind gives NaN
    return follow_ray(lowering, CONVENTION_IMAGE, in, 2, out);
}

void xf_lower_raster_pixel(Lowering *lowering, IrRef pixel[2]) {
    Builder *builder = &lowering->builder;
    IrRef first = xf_lower_scalar(lowering, xf_constant(lowering->from->first_pixel));
    pixel[0] = xf_ir_add(builder, first, xf_ir_load(builder, IR_COLUMN, 0, true));
    pixel[1] = xf_ir_add(builder, first, xf_ir_load(builder, IR_ROW, 0, true));
}

bool xf_lower_pixel_map(Lowering *lowering, const IrRef *in, IrRef *out) {
    (void)in;
    IrRef pixel[2];
    xf_lower_raster_pixel(lowering, pixel);
    return xf_lower_pixels(lowering, pixel, out);
}
