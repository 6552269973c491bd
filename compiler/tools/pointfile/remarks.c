#include "tools/pointfile/remarks.h"

#include <math.h>

#include "tools/pointfile/names.h"
#include "tools/pointfile/words.h"

static bool same_length(double a, double b) {
    return fabs(a - b) <= 1e-9 * a; // a survey foot is two millionths longer than a foot
}

// Returns whether it is the source's.
static bool check_unit(Job *job, PointPlace place, Chars unit) {
    const Convention *from = job->motion->from;
    if (same_length(xf_length_unit(from), xf_metres_in(unit)))
        return true;
    xf_caution(job, place, "assumed",
               "the file gives its unit as '%s', but its numbers are read as %s, the unit of `%s`\n"
               "if the file is right, start from a frame whose convention has that unit",
               xf_excerpt(job, unit), from->unit_name, from->name);
    return false;
}

void xf_check_stated_unit(Job *job, PointPlace place, Chars unit) {
    bool known = xf_metres_in(unit) > 0 ||
                 xf_is_one_of(unit, "deg degrees \xC2\xB0 \xB0 rad px pixel pixels");
    if (!known || job->motion->from->kind != CONVENTION_SPACE || !check_unit(job, place, unit))
        return;
    if (!same_length(xf_metres_in(unit), xf_length_unit(job->motion->to)))
        xf_caution(job, place, "stale-header",
                   "the header is kept, and is now out of date: the results are not in '%s'",
                   xf_excerpt(job, unit));
}

static Chars take_letters(Chars *text) {
    static const char between[] = " \t:=,;.()[]\"";
    while (text->begin < text->end && strchr(between, *text->begin))
        text->begin++;
    char *begin = text->begin;
    while (text->begin < text->end && !strchr(between, *text->begin))
        text->begin++;
    return (Chars){begin, text->begin};
}

// "Units: mm", "coordinates in feet", "This file uses centimeters as units"; but not "grid 5 cm".
void xf_check_remark(Job *job, PointPlace place, Chars remark) {
    bool speaks_of_units = false;
    bool after_number = false;
    size_t count = 0;
    Chars unit = {0};
    for (Chars word = take_letters(&remark); xf_length(word) > 0; word = take_letters(&remark)) {
        speaks_of_units |= xf_is_one_of(word, "unit units coordinates");
        if (!after_number && !xf_is_one_of(word, "in") && xf_metres_in(word) > 0) {
            unit = word;
            count++;
        }
        after_number = xf_is_digit(word.end[-1]);
    }
    if (speaks_of_units && count == 1 && job->motion->from->kind == CONVENTION_SPACE)
        check_unit(job, place, unit);
}

// Blender's and 3ds Max's own: z is up, and an asset faces -y, or the front view looks along +y.
static bool has_modellers_axes(const Convention *convention) {
    return convention->kind == CONVENTION_SPACE && convention->axes[2] == DIRECTION_UP &&
           (convention->axes[1] == DIRECTION_BACK || convention->axes[1] == DIRECTION_FORWARD);
}

void xf_check_exporter(Job *job, PointPlace place, Chars comment) {
    const Convention *from = job->motion->from;
    Chars first = xf_take_word(&comment);
    bool blender = xf_is_one_of(first, "blender blender3d");
    bool max = xf_is_one_of(first, "3ds") && xf_is_one_of(xf_take_word(&comment), "max");
    if (!(blender || max) || !has_modellers_axes(from))
        return;
    xf_caution(job, place, "assumed",
               "%s exports OBJ with y up by default, but this file is read with z up, as `%s` has "
               "it\nunless it was exported with z up, it has the axes of `%s`%s",
               blender ? "Blender" : "3ds Max", from->name,
               from->axes[1] == DIRECTION_BACK ? "gltf" : "opengl",
               xf_length_unit(from) == 1 ? ": start from that" : ", though not its unit");
}
