// A pixel is taken back along one side to a point, which then goes forwards along both.
#include "middle/verify/pixels.h"

#include <math.h>

#include "core/algebra/decompose.h"

enum { COLUMNS = 7, ROWS = 5 };

// In metres. A shift shows at the first, and the second is as good as far away.
static const double depths[] = {1, 100};

bool xf_reverse_stages(Graph *graph, const Stages *stages, Stages *back) {
    *back = (Stages){.from = stages->to, .to = stages->from};
    const Transform *matrix = &stages->last;
    for (size_t i = stages->lenses.count; i-- > 0;) {
        LensStage stage = stages->lenses.items[i];
        stage.sense = xf_reverse(stage.sense);
        if (!xf_transform_invert(graph, matrix, &stage.before))
            return false;
        APPEND(graph->arena, back->lenses, stage);
        matrix = &stages->lenses.items[i].before;
    }
    return xf_transform_invert(graph, matrix, &back->last);
}

bool xf_same_stages(const Stages *a, const Stages *b) {
    bool same =
        a->lenses.count == b->lenses.count && xf_matrix_same(&a->last.matrix, &b->last.matrix);
    for (size_t i = 0; same && i < a->lenses.count; i++) {
        const LensStage *first = &a->lenses.items[i];
        const LensStage *second = &b->lenses.items[i];
        same = first->sense == second->sense && first->lens->model == second->lens->model &&
               xf_matrix_same(&first->before.matrix, &second->before.matrix);
        for (int k = LENS_FIRST_COEFFICIENT; k < LENS_NUMBER_COUNT; k++)
            same &= xf_same(first->lens->of[k], second->lens->of[k]);
    }
    return same;
}

// From the end of a path that does not end in an image, back to the pixels of its last lens.
static bool way_to_pixels(Graph *graph, const Stages *stages, Stages *way) {
    static const Convention image = {.kind = CONVENTION_IMAGE, .unit = {1, 0}};
    LensStage stage = stages->lenses.items[stages->lenses.count - 1];
    const Scalar *of = stage.lens->of;
    Vector centre = {{of[LENS_CX], of[LENS_CY], xf_number(1)}};
    Matrix camera =
        xf_matrix_from_columns((Vector){{of[LENS_FX]}}, (Vector){{of[LENS_SKEW], of[LENS_FY]}},
                               centre, xf_vector(0, 0, 0));
    *way = (Stages){stages->to, &image, .last = xf_transform_of(graph, &camera)};
    if (!xf_transform_invert(graph, &stages->last, &stage.before))
        return false;
    if (stage.sense == FORWARDS) {
        way->last = xf_then(graph, &stage.before, &way->last);
    } else {
        stage.sense = FORWARDS;
        APPEND(graph->arena, way->lenses, stage);
    }
    return true;
}

typedef struct {
    double focal;
    double corner[2], size[2];
} Picture;

// With no size stated, it is taken to reach as far beyond its principal point as before it.
static Picture picture_of(const Stages *stages, const Frame *frame) {
    double rows[3][3];
    for (int i = 0; i < 3; i++)
        xf_vector_to_doubles(xf_row(&stages->last.matrix, i), rows[i]);
    double square = xf_inner(rows[2], rows[2]);
    Picture picture = {0};
    for (int i = 0; i < 2; i++) {
        double centre = xf_inner(rows[i], rows[2]) / square;
        double focal = sqrt(fmax(0, xf_inner(rows[i], rows[i]) / square - centre * centre));
        picture.focal += focal / 2;
        picture.size[i] = centre > focal / 20 ? 2 * centre : focal;
        picture.corner[i] = centre - picture.size[i] / 2;
        if (frame && frame->width) {
            picture.size[i] = (double)(i ? frame->height : frame->width) - 1;
            picture.corner[i] = frame->convention->first_pixel.hi;
        }
    }
    return picture;
}

typedef struct {
    Graph *graph;
    const Tolerance *tolerance;
    Stages sides[2];
    Picture picture;
    PixelGap worst;
} Comparison;

static bool follow(Graph *graph, const Stages *stages, Vector point, Vector *result) {
    MappedPoint mapped = xf_follow_point(graph, stages, point, TYPE_F64);
    *result = mapped.at;
    return isfinite(xf_double(mapped.at.at[0]) + xf_double(mapped.at.at[1])) &&
           xf_double(mapped.ahead) > 0;
}

// A difference in depth counts as the same step sideways would.
static double pixels_between(const Comparison *comparison, Vector a, Vector b) {
    double gap[3];
    xf_vector_to_doubles(xf_vector_sub(comparison->graph, a, b), gap);
    return fmax(hypot(gap[0], gap[1]),
                fabs(gap[2] / xf_double(a.at[2])) * comparison->picture.focal);
}

static void compare_at(Comparison *comparison, size_t side, const Stages *back,
                       const double pixel[2], double depth) {
    Graph *graph = comparison->graph;
    const Tolerance *tolerance = comparison->tolerance;
    double in_unit = depth / back->from->unit.hi;
    Vector point;
    Vector own;
    Vector other;
    // Past 90 deg, a lens's depth is negative.
    if ((!follow(graph, back, xf_vector(pixel[0], pixel[1], in_unit), &point) &&
         !follow(graph, back, xf_vector(pixel[0], pixel[1], -in_unit), &point)) ||
        !follow(graph, &comparison->sides[side], point, &own))
        return;
    double pixels = follow(graph, &comparison->sides[1 - side], point, &other)
                        ? pixels_between(comparison, own, other)
                        : INFINITY;
    double allowed =
        tolerance->has_length || tolerance->has_angle
            ? comparison->picture.focal * (tolerance->angle + tolerance->length / depth)
            : tolerance->entry;
    double miss = pixels == 0 ? 0 : pixels / allowed;
    if (!(miss <= comparison->worst.miss))
        comparison->worst = (PixelGap){miss, pixels, {pixel[0], pixel[1]}};
}

static void compare_from(Comparison *comparison, size_t side, double enough) {
    const Picture *picture = &comparison->picture;
    Stages back;
    if (!xf_reverse_stages(comparison->graph, &comparison->sides[side], &back))
        return;
    for (int i = 0; i < COLUMNS * ROWS && !(comparison->worst.miss > enough); i++) {
        int row = i / COLUMNS;
        double pixel[2] = {picture->corner[0] + picture->size[0] * (i % COLUMNS) / (COLUMNS - 1),
                           picture->corner[1] + picture->size[1] * row / (ROWS - 1)};
        for (size_t k = 0; k < COUNT_OF(depths); k++)
            compare_at(comparison, side, &back, pixel, depths[k]);
    }
}

// The value of a param may be one that no lens can have.
static bool has_faulty_lens(const Stages *stages) {
    for (size_t i = 0; i < stages->lenses.count; i++)
        for (LensNumber number = LENS_FX; number < LENS_NUMBER_COUNT; number++)
            if (xf_lens_number_fault(stages->lenses.items[i].lens, number))
                return true;
    return false;
}

PixelGap xf_pixel_gap(Graph *graph, const Stages sides[2], const Frame *target,
                      const Tolerance *tolerance, double enough) {
    Comparison comparison = {graph, tolerance, {sides[0], sides[1]}, .worst.miss = NAN};
    size_t bent = sides[1].lenses.count > 0;
    if (has_faulty_lens(&sides[0]) || has_faulty_lens(&sides[1]))
        return comparison.worst;
    if (sides[bent].to->kind != CONVENTION_IMAGE) {
        Stages way;
        if (!way_to_pixels(graph, &sides[bent], &way))
            return comparison.worst;
        for (size_t side = 0; side < 2; side++)
            comparison.sides[side] = xf_stages_then(graph, &sides[side], &way);
    }
    comparison.picture = picture_of(&comparison.sides[bent], target);
    compare_from(&comparison, bent, enough);
    compare_from(&comparison, 1 - bent, enough);
    return comparison.worst;
}
