// Checking a pose, and turning it into the steps of a link.
#include "front/import/rig/pose.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/steps/mistyped.h"
#include "front/import/document/mend.h"
#include "front/import/rig/frames.h"
#include "front/import/rig/respell.h"

enum { POSE_STEP_LIMIT = 4 };

// A matrix that may stretch is still snapped if it is as near a rotation as 32-bit floats get.
static const double float_slack = 1e-5;

typedef struct {
    Import *import;
    Link link;
    Step steps[2 * POSE_STEP_LIMIT];
} Builder;

static Step *add_step(Builder *builder, StepKind kind, Span span) {
    Step *step = &builder->steps[builder->link.steps.count++];
    *step = (Step){.kind = kind, .span = span, .working = builder->link.to->convention};
    return step;
}

static Vector vector_of(const Number numbers[3]) {
    return (Vector){{numbers[0].value, numbers[1].value, numbers[2].value}};
}

// In metres.
static Vector translation_of(Import *import, const Pose *pose) {
    Graph *graph = &import->program->graph;
    Vector v = vector_of(pose->shift);
    if (pose->camera) {
        const Scalar *k = pose->camera->of;
        v.at[1] =
            xf_div(graph, xf_sub(graph, v.at[1], xf_mul(graph, k[LENS_CY], v.at[2])), k[LENS_FY]);
        Scalar rest = xf_dot(graph, (Vector){{xf_number(0), k[LENS_SKEW], k[LENS_CX]}}, v);
        v.at[0] = xf_div(graph, xf_sub(graph, v.at[0], rest), k[LENS_FX]);
    }
    xf_take_option(&import->options, "unit");
    return xf_vector_scale(graph, v, xf_constant(import->options.unit));
}

typedef struct {
    double significant, decimals; // the most that any of some numbers has
} Digits;

static void count_digits(Digits *most, const Number *numbers, size_t count) {
    for (size_t i = 0; i < count && numbers[i].span.source; i++) {
        const char *at = numbers[i].span.source->text + numbers[i].span.offset;
        Digits digits = {0};
        at += strspn(at, "\"'+-");
        for (bool point = false; xf_is_digit(*at) || *at == '.'; point |= *at++ == '.') {
            digits.significant += *at != '.' && (digits.significant > 0 || *at != '0');
            digits.decimals += point;
        }
        digits.decimals -= *at == 'e' || *at == 'E' ? (double)strtol(at + 1, NULL, 10) : 0;
        *most = (Digits){fmax(most->significant, digits.significant),
                         fmax(most->decimals, digits.decimals)};
    }
}

// A program prints all its numbers with so many digits or so many decimals, less the final zeros.
static double rounding_at(Digits digits, double size) {
    return pow(10, fmax(-digits.decimals, ceil(log10(size)) - digits.significant)) / 2;
}

// `error` is how far the turn is from a rotation. An exact one was typed, and not rounded. Returns
// how far each of its entries may be off.
static double note_rounding(Import *import, const Pose *pose, double error) {
    Rounding *rounding = &import->rounding;
    Graph *graph = &import->program->graph;
    Vector shift = translation_of(import, pose);
    double length = sqrt(xf_double(xf_dot(graph, shift, shift)));
    rounding->longest = fmax(rounding->longest, length);
    Digits digits = {.significant = 2}; // no program prints fewer, whatever these numbers show
    count_digits(&digits, pose->turn, COUNT_OF(pose->turn));
    if (error < 1e-12 || digits.decimals < 2)
        return 0;
    double entry = rounding_at(digits, 1);
    rounding->entry = fmax(rounding->entry, entry);
    count_digits(&digits, pose->shift, COUNT_OF(pose->shift));
    double unit = import->options.unit.hi;
    if (length > 0)
        rounding->length = fmax(rounding->length, unit * rounding_at(digits, length / unit));
    return entry;
}

static void check_matrix(Builder *builder, const Pose *pose, Step *step) {
    Import *import = builder->import;
    Graph *graph = &import->program->graph;
    const Matrix *matrix = step->matrix.entries;
    Matrix nearest;
    bool flat = !xf_nearest_orthogonal(graph, matrix, &nearest);
    bool mirror = !flat && xf_double(xf_matrix_determinant(graph, &nearest)) < 0;
    double error = flat ? INFINITY : xf_matrix_distance(matrix, &nearest, 3);
    step->matrix.stretches = pose->stretches && (mirror || error > float_slack);
    step->matrix.rigid = !step->matrix.stretches;
    if (pose->stretches)
        return;
    double slack = fmax(RIGID_SLACK, 3 * note_rounding(import, pose, error));
    if (!mirror && error <= slack)
        return;
    builder->link.broken = true;
    Diagnostic *report = xf_error(
        import->diagnostics, pose->turn_span, "not-rigid", "the rotation in `%s` %s", pose->key,
        flat     ? "flattens space"
        : mirror ? "is a mirror image"
                 : xf_format(import->scratch, "is %.3g from the nearest true one, over %g", error,
                             slack));
    Span places[9];
    for (size_t i = 0; i < COUNT_OF(places); i++)
        places[i] = pose->turn[i].span;
    if (!xf_note_rigid_slip(report, matrix, places))
        xf_note(report, NOWHERE, "look for a mistyped number or sign");
}

static void add_matrix(Builder *builder, const Pose *pose) {
    Import *import = builder->import;
    Matrix *matrix = NEW(import->program->arena, Matrix);
    *matrix = xf_matrix_identity();
    Vector shift = pose->one_matrix ? translation_of(import, pose) : xf_vector(0, 0, 0);
    Real per_metre = xf_real_div(xf_real(1), builder->link.to->convention->unit);
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++)
            matrix->at[row][column] = pose->turn[3 * row + column].value;
        matrix->at[row][3] = xf_times(shift.at[row], per_metre);
    }
    Step *step = add_step(builder, STEP_MATRIX, pose->turn_span);
    step->matrix.entries = matrix;
    check_matrix(builder, pose, step);
}

static void add_quaternion(Builder *builder, const Pose *pose) {
    Import *import = builder->import;
    Step *step = add_step(builder, STEP_QUATERNION, pose->turn_span);
    step->quaternion.order = pose->form == TURN_WXYZ ? ORDER_WXYZ : ORDER_XYZW;
    double length = 0;
    for (size_t i = 0; i < 4; i++) {
        step->quaternion.parts[i] = pose->turn[i].value;
        length = hypot(length, xf_double(pose->turn[i].value));
    }
    note_rounding(import, pose, fabs(length - 1));
    if (fabs(length - 1) > QUATERNION_SLACK && xf_is_first(import, "a long quaternion"))
        xf_note(xf_warning(import->diagnostics, pose->turn_span, "not-rigid",
                           "this quaternion has length %.4g, where a rotation's is 1", length),
                NOWHERE, "it is normalised, as is any later one; look for a mistyped number");
}

static void add_scale(Builder *builder, Vector factors, Span span) {
    bool uniform = xf_same(factors.at[0], factors.at[1]) && xf_same(factors.at[0], factors.at[2]);
    if (uniform && xf_is(factors.at[0], 1))
        return;
    Step *step = add_step(builder, STEP_SCALE, span);
    step->scale.factors = factors;
    step->scale.uniform = uniform;
}

static void add_steps(Builder *builder, const Pose *pose) {
    Link *link = &builder->link;
    link->broken |= pose->broken;
    link->obstacle = link->obstacle ? link->obstacle : pose->obstacle;
    bool blank = pose->form != TURN_NONE && pose->form != TURN_ROTVEC && !pose->stretches &&
                 xf_are_zero(pose->turn, COUNT_OF(pose->turn));
    if (blank && !link->obstacle)
        link->obstacle =
            xf_obstacle(builder->import, pose->turn_span, "import-uncalibrated",
                        "the rotation in `%s` is all zeros: it was never filled in", pose->key);
    if (link->broken || link->obstacle)
        return;
    if (pose->scale_span.source)
        add_scale(builder, vector_of(pose->scale), pose->scale_span);
    if (pose->form == TURN_MATRIX)
        add_matrix(builder, pose);
    else if (pose->form == TURN_ROTVEC)
        add_step(builder, STEP_ROTVEC, pose->turn_span)->vector = vector_of(pose->turn);
    else if (pose->form != TURN_NONE)
        add_quaternion(builder, pose);
    if (pose->shift_span.source && !pose->one_matrix)
        add_step(builder, STEP_TRANSLATE, pose->shift_span)->vector =
            translation_of(builder->import, pose);
}

static Link *build(Import *import, const Frame *from, const Frame *to, const Pose *first,
                   const Pose *second) {
    if (!from || !to)
        return NULL;
    NumberOrigin *origin = xf_new_origin(import, first->key);
    Builder builder = {
        .import = import,
        .link = {.span = first->span, .from = from, .to = to, .origin = &origin->origin}};
    builder.link.steps.items = builder.steps;
    Scalar units = xf_constant(xf_real_div(from->convention->unit, to->convention->unit));
    add_scale(&builder, (Vector){{units, units, units}}, first->span);
    add_steps(&builder, first);
    if (second)
        add_steps(&builder, second);
    else
        xf_keep_pose(import, origin, first);
    Link *link = xf_add_link(import, builder.link);
    origin->link = link;
    return link;
}

Link *xf_add_pose(Import *import, const Frame *from, const Frame *to, const Pose *pose) {
    return build(import, from, to, pose, NULL);
}

void xf_add_poses(Import *import, const Frame *from, const Frame *to, const Pose *first,
                  const Pose *second) {
    build(import, from, to, first, second);
}

void xf_set_loop_tolerances(Import *import) {
    const double worst = 3 * sqrt(3); // three poses in a loop, each off on three axes
    Rounding rounding = import->rounding;
    double angle = worst * rounding.entry;
    Tolerance tolerance = {
        .has_length = true,
        .has_angle = true,
        .entry = DEFAULT_TOLERANCE,
        .length = fmax(1e-3, worst * rounding.length + angle * rounding.longest),
        .angle = fmax(0.01 * REAL_PI.hi / 180, angle),
    };
    for (size_t i = import->earlier_links; i < import->program->links.count; i++)
        if (import->program->links.items[i]->kind == LINK_TRANSFORM)
            import->program->links.items[i]->tolerance = tolerance;
}
