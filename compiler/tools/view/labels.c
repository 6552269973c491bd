#include "tools/view/labels.h"

#include <string.h>

#include "support/escape.h"
#include "support/unicode.h"

enum { NAME_END_BYTES = 36, PARAMS_SHOWN = 6 };

const char *xf_name_label(Arena *arena, const char *name) {
    Text label = {.arena = arena};
    size_t length = strlen(name);
    if (length <= 2 * NAME_END_BYTES + 8) {
        xf_put_printable(&label, name, length);
        return xf_string(&label);
    }
    size_t head = NAME_END_BYTES;
    size_t tail = length - NAME_END_BYTES;
    while (head > 0 && xf_continues_character(name[head]))
        head--;
    while (xf_continues_character(name[tail]))
        tail++;
    xf_put_printable(&label, name, head);
    xf_put(&label, "...");
    xf_put_printable(&label, name + tail, length - tail);
    return xf_string(&label);
}

const char *xf_convention_label(Arena *arena, const Frame *frame) {
    const Convention *convention = frame->convention;
    const char *name = xf_name_label(arena, convention->name);
    if (convention->kind == CONVENTION_CLIP)
        return name;
    const char *size =
        frame->width ? xf_format(arena, ", %zu x %zu", frame->width, frame->height) : "";
    return xf_format(arena, "%s, %s%s", name, xf_name_label(arena, convention->unit_name), size);
}

static void put_tolerance(Text *label, const Tolerance *tolerance) {
    const char *lead = " within";
    if (tolerance->has_entry)
        xf_print(label, "%s %g", lead, tolerance->entry);
    if (tolerance->has_length) {
        bool small = tolerance->length < 1;
        xf_print(label, "%s %g %s", lead, tolerance->length * (small ? 1000 : 1),
                 small ? "mm" : "m");
        lead = ",";
    }
    if (tolerance->has_angle)
        xf_print(label, "%s %g deg", lead, tolerance->angle * 180 / REAL_PI.hi);
}

static const char *what_it_does(const Link *link) {
    const char *what = link->kind == LINK_PLACEMENT ? "placed" : "transform";
    for (size_t i = 0; i < link->steps.count; i++) {
        const Step *step = &link->steps.items[i];
        if (step->kind == STEP_CROP)
            what = step->spelling ? "cropped" : "resized";
        else if (step->kind == STEP_LENS)
            what = step->lens->model == LENS_PINHOLE ? "distorted pinhole"
                                                     : xf_lens_model_name(step->lens->model);
        else if (step->target && step->target->kind != step->working->kind)
            what = xf_step_name(step->kind);
    }
    return what;
}

const char *xf_link_label(Arena *arena, const Link *link) {
    Text label = {.arena = arena};
    if (link->loop) {
        xf_put(&label, "loop");
        put_tolerance(&label, &link->tolerance);
    } else {
        xf_put(&label, what_it_does(link));
        if (link->facing != DIRECTION_NONE)
            xf_print(&label, " facing %s", xf_direction_name(link->facing));
    }
    xf_put(&label, link->obstacle ? ", incomplete" : "");
    xf_put(&label, link->mirrored ? ", mirrored" : "");
    return xf_string(&label);
}

static void put_param(Text *label, const Param *param) {
    static const char *const kinds[] = {
        [PARAM_SCALAR] = "",
        [PARAM_VECTOR] = "vector ",
        [PARAM_QUATERNION] = "quaternion",
        [PARAM_RIGID_MATRIX] = "rigid matrix",
        [PARAM_AFFINE_MATRIX] = "affine matrix",
    };
    const char *unit = param->unit ? param->unit->name : "number";
    bool has_unit = param->kind == PARAM_SCALAR || param->kind == PARAM_VECTOR;
    xf_print(label, "%s (%s%s)", xf_name_label(label->arena, param->name), kinds[param->kind],
             has_unit ? unit : "");
}

const char *xf_params_label(Arena *arena, const Link *link) {
    Text label = {.arena = arena};
    const Param *shown[PARAMS_SHOWN];
    size_t count = 0;
    for (size_t i = 0; i < link->params.count; i++) {
        const Param *param = link->params.items[i];
        size_t place = 0;
        while (place < count && shown[place] != param)
            place++;
        if (place < count)
            continue;
        xf_put(&label, count > 0 ? ", " : "");
        if (count == PARAMS_SHOWN) {
            xf_put(&label, "...");
            break;
        }
        put_param(&label, shown[count++] = param);
    }
    return xf_string(&label);
}
