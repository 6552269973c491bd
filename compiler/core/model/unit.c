#include "core/model/unit.h"

#include <string.h>

#include "support/arena.h"

static const Unit units[] = {
    {"nm", MEASURE_LENGTH, 1, 1e9},     {"um", MEASURE_LENGTH, 1, 1e6},
    {"mm", MEASURE_LENGTH, 1, 1e3},     {"cm", MEASURE_LENGTH, 1, 1e2},
    {"m", MEASURE_LENGTH, 1, 1},        {"km", MEASURE_LENGTH, 1e3, 1},
    {"inch", MEASURE_LENGTH, 254, 1e4}, {"ft", MEASURE_LENGTH, 3048, 1e4},
    {"deg", MEASURE_ANGLE, 1, 180},     {"rad", MEASURE_ANGLE, 1, 1},
};

const Unit *xf_unit_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (strcmp(name, units[i].name) == 0)
            return &units[i];
    return NULL;
}

Real xf_unit_size(const Unit *unit) {
    Real size = xf_real_div(xf_real(unit->numerator), xf_real(unit->denominator));
    return strcmp(unit->name, "deg") == 0 ? xf_real_mul(size, REAL_PI) : size;
}
