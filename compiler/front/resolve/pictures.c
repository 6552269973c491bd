// The sizes of pictures, and what is derived from them: resizing and `crop`.
#include <math.h>
#include <stddef.h>

#include "front/resolve/steps.h"

bool xf_resolve_size(Resolver *resolver, const Expr *expr, size_t *width, size_t *height) {
    Value value;
    if (!xf_evaluate(resolver, expr, &value) || !xf_require_count(resolver, expr, &value, 2) ||
        !xf_require_dimension(resolver, expr, &value, A_NUMBER))
        return false;
    for (int i = 0; i < 2; i++) {
        double side = xf_double(value.at[i]);
        if (side < 1 || side > PICTURE_LIMIT || side != floor(side)) {
            xf_error(resolver->diagnostics, expr->span, "bad-size",
                     "a picture's %s is a whole number of pixels from 1 to %d, not %.12g",
                     i ? "height" : "width", PICTURE_LIMIT, side);
            return false;
        }
        *(i ? height : width) = (size_t)side;
    }
    return true;
}

static void advise_size(Resolver *resolver, Diagnostic *diagnostic, const Frame *image) {
    if (image->convention_span.source)
        xf_note(diagnostic, image->convention_span, "write `size (WIDTH, HEIGHT)` after `%s`",
                xf_spell_name(resolver->arena, image->convention->name));
    else
        xf_note(diagnostic, NOWHERE, "give its import the option `size: (WIDTH, HEIGHT)`");
}

bool xf_require_size(const Site *site, const Step *step, const Frame *image, double size[2]) {
    size[0] = (double)image->width;
    size[1] = (double)image->height;
    if (!image->width)
        advise_size(site->resolver,
                    xf_error(site->resolver->diagnostics, step->span, "no-size",
                             "`%s` needs to know the size of the picture in `%s`",
                             xf_step_name(step->kind), image->name),
                    image);
    return image->width > 0;
}

// Reaching past both edges is padding, as a letterbox is. Past just one, it is more likely a slip.
static void doubt_overhang(const Site *site, const Step *step, bool vertical) {
    const Frame *parent = site->link->to;
    Scalar start = vertical ? step->crop.top : step->crop.left;
    Scalar length = vertical ? step->crop.height : step->crop.width;
    double side = (double)(vertical ? parent->height : parent->width);
    if (side == 0 || !xf_is_constant(start) || !xf_is_constant(length))
        return;
    double first = xf_double(start);
    double last = xf_real_add(start.factor, length.factor).hi;
    if ((first >= 0 && last <= side) || (first <= 0 && last >= side))
        return;
    Diagnostic *warning = xf_warning(site->resolver->diagnostics, step->span, "crop-outside",
                                     "this crop runs from %g to %g, and `%s` is %g pixels %s",
                                     first, last, parent->name, side, vertical ? "high" : "wide");
    xf_note(warning, NOWHERE, "`%s` is the size of the part, not where it ends",
            vertical ? "height" : "width");
}

bool xf_resolve_crop(Site *site, const StepSyntax *syntax, Step *step) {
    static const Argument arguments[] = {
        {"left", .offset = offsetof(Step, crop.left)},
        {"top", .offset = offsetof(Step, crop.top)},
        {"width", .offset = offsetof(Step, crop.width)},
        {"height", .offset = offsetof(Step, crop.height)},
        {0},
    };
    const Link *link = site->link;
    step->kind = STEP_CROP;
    if (site->inverted ||
        (link && (link->kind != LINK_PLACEMENT || link->source->kind != CONVENTION_IMAGE)))
        return xf_refuse_step(site, syntax->span,
                              "`crop` places one picture in another, as in `frame part : "
                              "opencv_image size (W, H) in image { crop (...) }`");
    if (!xf_read_arguments(site, syntax, arguments, step))
        return false;
    Scalar sides[2] = {step->crop.width, step->crop.height};
    for (int i = 0; i < 2; i++)
        if (xf_is_constant(sides[i]) && xf_double(sides[i]) <= 0)
            return xf_refuse_step(site, syntax->span, "`%s` must be above 0",
                                  arguments[2 + i].name);
    if (!link)
        return true;
    doubt_overhang(site, step, false);
    doubt_overhang(site, step, true);
    return xf_require_size(site, step, link->from, step->crop.size);
}

static void derive_resize(Resolver *resolver, Link *link, Span span) {
    Step *resize = NEW(resolver->arena, Step);
    *resize = (Step){.kind = STEP_CROP, .span = span, .working = link->target};
    resize->crop.width = xf_number((double)link->to->width);
    resize->crop.height = xf_number((double)link->to->height);
    resize->crop.size[0] = (double)link->from->width;
    resize->crop.size[1] = (double)link->from->height;
    link->steps = (Steps){resize, 1};
}

// Other steps might or might not hold the derived resize already.
static void check_own_steps(Resolver *resolver, Link *link, bool resized) {
    Steps steps = link->steps;
    bool derives = resized;
    for (size_t i = 0; i < steps.count; i++)
        derives |= steps.items[i].kind == STEP_CROP;
    const Step *extra = steps.items[0].kind == STEP_CROP ? &steps.items[1] : &steps.items[0];
    if (!derives || extra == steps.items + steps.count)
        return;
    Diagnostic *error = xf_error(resolver->diagnostics, extra->span, "bad-step",
                                 "the sizes say how `%s` lies in `%s`, so one `crop` is the only "
                                 "step that it can have",
                                 link->from->name, link->to->name);
    xf_note(error, NOWHERE, "for any other change of pixels, write `transform %s -> %s { ... }`",
            xf_spell_name(resolver->arena, link->from->name),
            xf_spell_name(resolver->arena, link->to->name));
    link->broken = true;
}

void xf_fit_picture(Resolver *resolver, Link *link, Frame *child, const Expr *size) {
    const Frame *parent = link->to;
    bool resized =
        size && parent->width && (child->width != parent->width || child->height != parent->height);
    if (link->steps.count) {
        check_own_steps(resolver, link, resized);
    } else if (resized) {
        derive_resize(resolver, link, size->span);
    } else if (!size) { // the same picture
        child->width = parent->width;
        child->height = parent->height;
    } else if (!parent->width) {
        advise_size(resolver,
                    xf_warning(resolver->diagnostics, size->span, "unknown-size",
                               "`%s` has no size, so `%s` is taken to have the same pixels, and is "
                               "not resized",
                               parent->name, child->name),
                    parent);
    }
}
