#include "front/import/rig/respell.h"

#include <math.h>
#include <string.h>

#include "core/algebra/decompose.h"
#include "core/steps/steps.h"
#include "front/import/document/decimal.h"
#include "front/import/rig/edits.h"

// What is less than this, beside 1 or a number's own size, is noise of the arithmetic.
static const double noise = 1e-11;

typedef struct {
    Arena *arena;
    Edits *edits;
} Writer;

NumberOrigin *xf_new_origin(const Import *import, const char *key) {
    Arena *arena = import->program->arena;
    NumberOrigin *origin = NEW(arena, NumberOrigin);
    origin->origin = (Origin){xf_copy_string(arena, key, strlen(key)), import->importer->respell};
    return origin;
}

void xf_keep_pose(const Import *import, NumberOrigin *origin, const Pose *pose) {
    Arena *arena = import->program->arena;
    Pose *kept = xf_copy(arena, pose, 1, sizeof *pose);
    kept->key = origin->origin.key;
    kept->camera = pose->camera ? xf_copy(arena, pose->camera, 1, sizeof(Lens)) : NULL;
    origin->pose = kept;
    origin->unit = import->options.unit.hi;
}

static double distance(Number number, double value) {
    return fabs(xf_double(number.value) - value) / fmax(1, fabs(value));
}

static const char *written(Arena *arena, Number number, bool negated) {
    const char *text = number.span.source->text + number.span.offset;
    size_t sign = negated && (*text == '-' || *text == '+');
    return xf_format(arena, "%s%.*s", negated && *text != '-' ? "-" : "",
                     (int)(number.span.length - sign), text + sign);
}

// A number that has only moved or changed its sign keeps its digits.
static const char *spell(Arena *arena, double value, const Number *old, size_t count,
                         double slack) {
    const char *text = xf_spell_decimal(arena, value);
    for (size_t i = 0; i < 2 * count; i++) {
        Number number = old[i % count];
        double off = distance(number, i < count ? value : -value);
        if (off < slack && number.span.source &&
            !strchr("\"'", number.span.source->text[number.span.offset])) {
            text = written(arena, number, i >= count);
            slack = off;
        }
    }
    return text;
}

static void write_numbers(const Writer *writer, const Number *old, const double *values,
                          size_t count, double slack) {
    for (size_t i = 0; i < count; i++)
        if (!(distance(old[i], values[i]) < slack))
            APPEND(writer->arena, *writer->edits,
                   (Edit){old[i].span, spell(writer->arena, values[i], old, count, slack)});
}

// The two models' four coefficients stand in the same places.
static bool change_model(const Writer *writer, const Camera *camera, LensModel model,
                         Number old[LENS_NUMBER_COUNT]) {
    bool to_fisheye = camera->lens.model == LENS_PINHOLE && model == LENS_FISHEYE;
    if (!to_fisheye && !(camera->lens.model == LENS_FISHEYE && model == LENS_PINHOLE))
        return false;
    for (int i = 0; i < 2; i++) {
        Number tangential = old[LENS_P1 + i];
        old[LENS_P1 + i] = old[LENS_K3 + i];
        old[LENS_K3 + i] = tangential;
    }
    APPEND(writer->arena, *writer->edits,
           (Edit){camera->model.span, to_fisheye ? "equidistant" : camera->model.radial});
    return true;
}

static bool write_lens(const Writer *writer, const Camera *camera, const Link *corrected) {
    Lens lens;
    if (corrected->steps.count != 1 || !xf_step_lens(corrected->steps.items, &lens))
        return false;
    Number old[LENS_NUMBER_COUNT];
    double values[LENS_NUMBER_COUNT];
    for (int i = 0; i < LENS_NUMBER_COUNT; i++) {
        old[i] = (Number){camera->lens.of[i], camera->places[i]};
        values[i] = xf_double(lens.of[i]);
    }
    if (lens.model != camera->lens.model && !change_model(writer, camera, lens.model, old))
        return false;
    size_t one_focal = old[LENS_FX].span.offset == old[LENS_FY].span.offset;
    write_numbers(writer, old + one_focal, values + one_focal, LENS_NUMBER_COUNT - one_focal,
                  noise);
    return !one_focal || values[LENS_FX] == values[LENS_FY];
}

static size_t count_reused(const Number old[4], const double values[4], double sign, double slack) {
    size_t count = 0;
    for (size_t i = 0; i < 16; i++)
        count += distance(old[i / 4], sign * values[i % 4]) < slack;
    return count;
}

// As the pose's form has it. Returns how many numbers that is.
static size_t turn_numbers(const Pose *pose, const Linear *linear, double values[9]) {
    if (pose->form == TURN_MATRIX) {
        memcpy(values, linear->at, sizeof linear->at);
        return 9;
    }
    Turn turn = xf_turn_of(linear);
    if (pose->form == TURN_ROTVEC || pose->form == TURN_NONE) {
        for (int i = 0; i < 3; i++)
            values[i] = turn.axis[i] * turn.angle;
        return 3;
    }
    double length = 0;
    for (int i = 0; i < 4; i++)
        length = hypot(length, xf_double(pose->turn[i].value));
    for (int i = 0; i < 4; i++)
        values[i] = length * turn.quaternion[(i + (pose->form == TURN_XYZW)) % 4];
    if (count_reused(pose->turn, values, -1, noise) > count_reused(pose->turn, values, 1, noise))
        for (int i = 0; i < 4; i++)
            values[i] = -values[i];
    return 4;
}

// Takes off the scale and the change of unit. False unless that leaves a turn.
static bool find_turn(const NumberOrigin *origin, const Matrix *matrix, Linear *linear) {
    const Pose *pose = origin->pose;
    double units = xf_real_div(origin->link->source->unit, origin->link->target->unit).hi;
    *linear = xf_linear_of(matrix);
    for (int i = 0; i < 9; i++)
        linear->at[i / 3][i % 3] /=
            units * (pose->scale_span.source ? xf_double(pose->scale[i % 3].value) : 1);
    Decomposition parts = xf_decompose(linear);
    return pose->stretches ||
           (fabs(parts.stretch[0] - 1) < 1e-9 && fabs(parts.stretch[2] - 1) < 1e-9);
}

static void write_shift(const Writer *writer, const NumberOrigin *origin, const Matrix *matrix) {
    double v[3];
    xf_vector_to_doubles(xf_column(matrix, 3), v);
    for (int i = 0; i < 3; i++)
        v[i] *= origin->link->target->unit.hi / origin->unit;
    if (origin->pose->camera) {
        const Scalar *k = origin->pose->camera->of;
        v[0] = xf_double(k[LENS_FX]) * v[0] + xf_double(k[LENS_SKEW]) * v[1] +
               xf_double(k[LENS_CX]) * v[2];
        v[1] = xf_double(k[LENS_FY]) * v[1] + xf_double(k[LENS_CY]) * v[2];
    }
    write_numbers(writer, origin->pose->shift, v, 3, noise);
}

static bool write_pose(const Writer *writer, const NumberOrigin *origin, const Link *corrected) {
    const Pose *pose = origin->pose;
    Graph graph = xf_side_graph(writer->arena);
    Transform before;
    Transform after;
    Linear stated;
    Linear wanted;
    if (!xf_fold_link(&graph, origin->link, FORWARDS, &before) ||
        !xf_fold_link(&graph, corrected,
                      corrected->from == origin->link->from ? FORWARDS : BACKWARDS, &after) ||
        !xf_matrix_is_constant(&after.matrix) || !xf_matrix_is_affine(&after.matrix) ||
        !find_turn(origin, &before.matrix, &stated) || !find_turn(origin, &after.matrix, &wanted))
        return false;
    // The file's own matrix is as far from what was folded as snapping moved it.
    double values[9];
    double slack = noise;
    size_t count = turn_numbers(pose, &stated, values);
    for (size_t i = 0; i < count && pose->form == TURN_MATRIX; i++)
        slack = fmax(slack, 1.01 * distance(pose->turn[i], values[i]));
    turn_numbers(pose, &wanted, values);
    if (xf_matrix_distance(&before.matrix, &after.matrix, 3) > noise)
        write_numbers(writer, pose->turn, values, count, slack);
    write_shift(writer, origin, &after.matrix);
    return true;
}

bool xf_respell_numbers(const Origin *origin, Arena *arena, const Link *corrected, Edits *edits) {
    const NumberOrigin *numbers = (const NumberOrigin *)origin;
    Writer writer = {arena, edits};
    size_t earlier = edits->count;
    if (!(numbers->camera ? write_lens(&writer, numbers->camera, corrected)
                          : numbers->pose && write_pose(&writer, numbers, corrected)))
        edits->count = earlier;
    return xf_finish_edits(edits, earlier);
}
