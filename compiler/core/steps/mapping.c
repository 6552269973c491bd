// A point or a ray on its way through the stages of a path.
//
// Matrices act on pixels as (u depth, v depth, depth, 1). Here a pixel is kept as (u, v, depth),
// and the depth is multiplied in only where it matters: past 90 deg, a lens's depth goes through 0.
#include "core/steps/lens.h"
#include "core/steps/stages.h"

typedef struct {
    Graph *graph;
    NumberType type;
    bool is_ray; // then it has a direction and no place, and a pixel's depth is 1

    Vector at;
    bool is_pixel;
    bool bent; // it is a pixel that a lens gave, so a negative depth is no fault
    Scalar ahead;
} Traveller;

static bool keeps_centre(const Matrix *m) {
    return xf_vector_is_zero(xf_column(m, 3));
}

// A row times (u, v, 1), or times (x, y, z). The constant goes first, so each term can be fused.
static Scalar row_times(const Traveller *traveller, const Scalar row[4], Scalar constant) {
    const Scalar *at = traveller->at.at;
    Scalar sum = traveller->is_pixel ? xf_add(traveller->graph, constant, row[2])
                                     : xf_mul_add(traveller->graph, row[2], at[2], constant);
    for (int i = 2; i-- > 0;)
        sum = xf_is(row[i], 0) ? sum : xf_mul_add(traveller->graph, row[i], at[i], sum);
    return sum;
}

static void land_on_pixel(Traveller *traveller, const Scalar seen[3], Scalar depth) {
    Graph *graph = traveller->graph;
    Scalar scale = xf_div(graph, xf_number(1), seen[2]);

    traveller->ahead = traveller->bent ? xf_number(1) : depth;
    if (traveller->is_ray)
        scale = xf_nan_unless_below(graph, xf_number(0), seen[2], scale);
    traveller->at = (Vector){{xf_mul(graph, seen[0], scale), xf_mul(graph, seen[1], scale),
                              traveller->is_ray ? xf_number(1) : depth}};
}

static void cross_matrix(Traveller *traveller, const Matrix *m, bool to_pixel) {
    Graph *graph = traveller->graph;
    Scalar along[4]; // without the depth or the translation
    Scalar whole[4];
    for (int i = 0; i < 4; i++) {
        along[i] = row_times(traveller, m->at[i], xf_number(0));
        if (traveller->is_ray)
            whole[i] = i < 3 ? along[i] : xf_number(1);
        else if (!traveller->is_pixel)
            whole[i] = row_times(traveller, m->at[i], m->at[i][3]);
        else
            whole[i] = xf_is(along[i], 0)
                           ? m->at[i][3]
                           : xf_mul_add(graph, along[i], traveller->at.at[2], m->at[i][3]);
    }
    if (to_pixel) {
        bool depth_cancels = traveller->is_pixel && keeps_centre(m);
        traveller->bent &= depth_cancels && xf_is(m->at[2][0], 0) && xf_is(m->at[2][1], 0);
        land_on_pixel(traveller, depth_cancels ? along : whole, xf_div(graph, whole[2], whole[3]));
    } else {
        for (int i = 0; i < 3; i++)
            traveller->at.at[i] = xf_div(graph, whole[i], whole[3]);
        traveller->ahead = whole[3];
        traveller->bent = false;
    }
    traveller->is_pixel = to_pixel;
}

static void project(Traveller *traveller, const Lens *lens) {
    Planar p = xf_lens_project(traveller->graph, lens, traveller->at);
    traveller->at = (Vector){{p.a, p.b, traveller->is_ray ? xf_number(1) : traveller->at.at[2]}};
    traveller->is_pixel = traveller->bent = true;
}

static void unproject(Traveller *traveller, const Lens *lens) {
    Graph *graph = traveller->graph;
    const Scalar *pixel = traveller->at.at;
    Vector ray = xf_lens_unproject(graph, lens, (Planar){pixel[0], pixel[1]}, traveller->type);
    if (!traveller->is_ray) {
        Scalar reach = xf_div(graph, pixel[2], ray.at[2]);
        ray = xf_vector_scale(graph, ray, xf_nan_unless_below(graph, xf_number(0), reach, reach));
    }
    traveller->at = ray;
    traveller->is_pixel = traveller->bent = false;
}

static void travel(Traveller *traveller, const Stages *stages) {
    // Little of this work is shared, and it is done for every record.
    traveller->graph->keeps_sums = true;
    traveller->is_pixel = stages->from->kind == CONVENTION_IMAGE;
    for (size_t i = 0; i < stages->lenses.count; i++) {
        const LensStage *stage = &stages->lenses.items[i];
        cross_matrix(traveller, &stage->before.matrix, stage->sense == BACKWARDS);
        (stage->sense == FORWARDS ? project : unproject)(traveller, stage->lens);
    }
    cross_matrix(traveller, &stages->last.matrix, stages->to->kind == CONVENTION_IMAGE);
    traveller->graph->keeps_sums = false;
}

MappedPoint xf_follow_point(Graph *graph, const Stages *stages, Vector point, NumberType type) {
    Traveller traveller = {graph, type, .at = point};
    travel(&traveller, stages);
    return (MappedPoint){traveller.at, traveller.ahead};
}

Vector xf_follow_ray(Graph *graph, const Stages *stages, Scalar u, Scalar v, NumberType type) {
    Traveller traveller = {graph, type, .is_ray = true, .at = {{u, v, xf_number(1)}}};
    travel(&traveller, stages);
    return traveller.at;
}

bool xf_depth_matters(const Stages *stages) {
    for (size_t i = 0; i < stages->lenses.count; i++)
        if (!keeps_centre(&stages->lenses.items[i].before.matrix))
            return true;
    const Matrix *last = &stages->last.matrix;
    return stages->to->kind == CONVENTION_IMAGE ? !keeps_centre(last)
                                                : !xf_vector_is_zero(xf_row(last, 3));
}
