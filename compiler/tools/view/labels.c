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

const char *xf_convention_label(Arena *arena, const Convention *convention) {
    const char *name = xf_name_label(arena, convention->name);
    if (convention->kind == CONVENTION_CLIP)
        return name;
    return xf_format(arena, "%s, %s", name, xf_name_label(arena, convention->unit_name));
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

const char *xf_link_label(Arena *arena, const Link *link) {
    Text label = {.arena = arena};
    if (link->loop) {
        xf_put(&label, "loop");
        put_tolerance(&label, &link->tolerance);
    } else if (link->kind == LINK_PLACEMENT) {
        xf_put(&label, "placed");
        if (link->facing != DIRECTION_NONE)
            xf_print(&label, " facing %s", xf_direction_name(link->facing));
    } else {
        const char *what = "transform";
        for (size_t i = 0; i < link->steps.count; i++) {
            const Step *step = &link->steps.items[i];
            if (step->target && step->target->kind != step->working->kind)
                what = xf_step_name(step->kind);
        }
        xf_put(&label, what);
    }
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

bool xf_loop_is_open(const Program *program, const Link *loop) {
    for (size_t i = 0; i < program->diagnostics.all.count; i++) {
        const Diagnostic *diagnostic = program->diagnostics.all.items[i];
        if (diagnostic->severity == SEVERITY_ERROR &&
            diagnostic->span.source == loop->span.source &&
            diagnostic->span.offset == loop->span.offset)
            return true;
    }
    return false;
}
