// Gaussian splats, as the vertices of a PLY file. Beside its centre, each has:
//
//   rot_0..3     a quaternion, w first, that turns its ellipsoid; of any length
//   scale_0..2   the logarithms of the ellipsoid's radii; a flat splat has two
//   f_rest_0..   the harmonics of its colour from degree 1 up: all of red, then green, then blue
//   filter_3D    in some, a length by which it is blurred
#include <math.h>

#include "tools/pointfile/harmonics.h"
#include "tools/pointfile/words.h"

enum { COLOURS = 3, MOST_PARTS = COLOURS * ((HIGHEST_DEGREE + 1) * (HIGHEST_DEGREE + 1) - 1) };

// The fields called PREFIX0, PREFIX1 and so on.
typedef struct {
    SpareField *at[MOST_PARTS];
    size_t count;
    bool whole; // each number below the count is there once
} Series;

static Series find_series(SpareFields fields, const char *prefix) {
    Series series = {.whole = true};
    size_t length = strlen(prefix);
    for (size_t i = 0; i < fields.count; i++) {
        SpareField *field = &fields.items[i];
        Chars name = field->name;
        uint64_t number = 0;
        if (xf_length(name) <= length ||
            !xf_is_one_of((Chars){name.begin, name.begin + length}, prefix) ||
            !xf_read_count((Chars){name.begin + length, name.end}, &number))
            continue;
        series.count++;
        if (number < MOST_PARTS)
            series.at[number] = field;
    }
    for (size_t i = 0; i < series.count; i++)
        series.whole &= i < MOST_PARTS && series.at[i];
    return series;
}

// An ellipsoid is the same with its axes reversed, so it need not follow a mirror's sign. Reversing
// two of them along with a half turn keeps the quaternion's own sign, there and back.
static void add_rotation(Job *job, Geometry *geometry, const Series *parts,
                         const Orthogonal *turn) {
    double side = xf_tidy_entry(xf_turn_of(&turn->rotation).quaternion[0]) == 0 ? -1 : 1;
    Linear own = {{{1, 0, 0}, {0, side, 0}, {0, 0, side}}};
    Attribute attribute = xf_turn_quaternions(&turn->rotation, &own);
    xf_add_attribute(job, geometry, parts->at, &attribute);
}

static void add_colours(Job *job, Geometry *geometry, SpareFields fields, const Orthogonal *turn,
                        PointPlace place) {
    Series parts = find_series(fields, "f_rest_");
    size_t per_colour = parts.count / COLOURS;
    int highest = (int)sqrt((double)per_colour + 1) - 1;
    if (!parts.whole || (int)parts.count != COLOURS * highest * (highest + 2)) {
        if (turn->mirrors || xf_tidy_entry(xf_turn_of(&turn->rotation).angle) != 0)
            xf_refuse(
                job, place, "cannot-turn",
                "these Gaussian splats have %zu f_rest properties, but harmonics up to degree "
                "1, 2 or 3 have 9, 24 or 45, numbered from 0",
                parts.count);
        return;
    }
    for (int degree = 1; degree <= highest; degree++) {
        Attribute band = xf_turn_harmonics(turn, degree);
        for (size_t colour = 0; colour < COLOURS; colour++)
            xf_add_attribute(job, geometry,
                             parts.at + colour * per_colour + (size_t)(degree * degree - 1), &band);
    }
}

static void add_sizes(Job *job, Geometry *geometry, SpareFields fields, const Series *radii,
                      double scale) {
    for (size_t i = 0; i < radii->count; i++)
        xf_add_attribute(job, geometry, radii->at + i,
                         &(Attribute){.size = 1, .matrix = {{1}}, .addend = log(scale)});
    for (size_t i = 0; i < fields.count; i++)
        if (xf_is_one_of(fields.items[i].name, "filter_3d"))
            xf_add_attribute(job, geometry, (SpareField *[]){&fields.items[i]},
                             &(Attribute){.size = 1, .matrix = {{scale}}});
}

void xf_find_splats(Job *job, Geometry *geometry, SpareFields fields) {
    for (size_t i = 0; i < fields.count; i++)
        if (xf_is_one_of(fields.items[i].name, "packed_position packed_rotation"))
            xf_refuse(job, fields.items[i].place, "unknown-format",
                      "it is a compressed PLY of Gaussian splats, which xfold does not read\n"
                      "export the splats as a plain PLY");
    Series rotation = find_series(fields, "rot_");
    Series radii = find_series(fields, "scale_");
    if (!rotation.whole || rotation.count != 4 || !radii.whole || radii.count == 0)
        return;
    PointPlace place = rotation.at[0]->place;
    Orthogonal turn;
    double scale = 0;
    if (!xf_turn_of_motion(job->motion, &turn, &scale))
        xf_refuse(job, place, "cannot-turn",
                  "these are Gaussian splats, which keep their shapes only along a similarity, and "
                  "this path %s",
                  job->motion->affine ? "shears or stretches unevenly" : "projects");
    add_rotation(job, geometry, &rotation, &turn);
    add_sizes(job, geometry, fields, &radii, scale);
    add_colours(job, geometry, fields, &turn, place);
    job->bodies_found = true;
    job->outcome.format = xf_format(job->arena, "%s, Gaussian splats", job->outcome.format);
}
