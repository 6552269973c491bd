// Changes as little of a step's text as will make it say what a changed copy does. Each rewording
// is also made in a model of the step, which must end up the same as the copy.
#include <math.h>
#include <string.h>

#include "middle/verify/diagnosis/edits.h"
#include "middle/verify/diagnosis/respell.h"
#include "middle/verify/mistakes/alter.h"
#include "middle/verify/words.h"

typedef struct {
    Arena *arena;
    const Program *program;
    const Spelling *spelling;
    Step model, wanted;
    const Unit *shared_unit; // as the text now has it
    Edits edits;
} Draft;

static void edit(Draft *draft, Span span, const char *text) {
    APPEND(draft->arena, draft->edits, (Edit){span, text});
}

static bool is_finished(const Draft *draft) {
    return xf_same_step(draft->arena, draft->model, draft->wanted);
}

static void reword_quaternion(Draft *draft) {
    Step *wanted = &draft->wanted;
    QuaternionOrder order = wanted->quaternion.order;
    if (order == draft->model.quaternion.order || !draft->spelling->values.source)
        return;
    if (!draft->spelling->labels) {
        edit(draft, draft->spelling->word, order == ORDER_WXYZ ? "wxyz" : "xyzw");
        draft->model.quaternion.order = order;
        return;
    }
    Step given = *wanted; // the names stay, so the numbers must move
    for (int i = 0; i < 4; i++)
        wanted->quaternion.parts[i] =
            given.quaternion.parts[(i + (order == ORDER_WXYZ ? 1 : 3)) % 4];
    wanted->quaternion.order = draft->model.quaternion.order;
}

static void reword_matrix(Draft *draft) {
    const Spelling *spelling = draft->spelling;
    Step other = draft->model;
    if (spelling->flat)
        xf_change_storage(draft->arena, &other);
    else if (spelling->count && spelling->rows == spelling->columns)
        *xf_own_entries(draft->arena, &other) = xf_matrix_transpose(draft->model.matrix.entries);
    if (!xf_same_step(draft->arena, other, draft->wanted))
        return;
    if (spelling->flat)
        edit(draft, spelling->storage, spelling->column_major ? "row_major" : "column_major");
    else
        edit(draft, spelling->word,
             xf_notation_name(other.matrix.written_for == VECTORS_ROW ? VECTORS_COLUMN
                                                                      : VECTORS_ROW));
    draft->model = other;
}

static void reword_form(Draft *draft) {
    if (draft->model.kind == STEP_QUATERNION) {
        reword_quaternion(draft);
    } else if (draft->model.kind == STEP_MATRIX) {
        reword_matrix(draft);
    } else if (draft->model.kind == STEP_EULER &&
               draft->model.euler.moving != draft->wanted.euler.moving) {
        draft->model.euler.moving = draft->wanted.euler.moving;
        edit(draft, draft->spelling->word, draft->model.euler.moving ? "moving" : "fixed");
    }
}

// The one factor that turns all of the model's numbers of a measure into those wanted, or 0.
static Real common_factor(Draft *draft, Measure measure) {
    Numbers have = xf_numbers_of(draft->arena, &draft->model, measure);
    Numbers want = xf_numbers_of(draft->arena, &draft->wanted, measure);
    Real factor = xf_real(0);
    for (size_t i = 0; i < have.count; i++) {
        if (factor.hi == 0 && !xf_is(*have.at[i], 0))
            factor = xf_real_div(want.at[i]->factor, have.at[i]->factor);
        if (!xf_same(xf_times(*have.at[i], factor), *want.at[i]))
            return xf_real(0);
    }
    return factor;
}

static void multiply(Draft *draft, Measure measure, Real factor) {
    xf_multiply_numbers(xf_numbers_of(draft->arena, &draft->model, measure), factor);
}

static void reword_shared_unit(Draft *draft) {
    const Spelling *spelling = draft->spelling;
    const Unit *unit = spelling->shared_unit;
    if (!unit && draft->model.kind == STEP_MATRIX && spelling->count > 9 &&
        xf_matrix_is_affine(draft->model.matrix.entries) && !draft->model.target)
        unit = xf_unit_named(draft->model.working->unit_name);
    if (!unit)
        return;
    Real factor = common_factor(draft, unit->measure);
    factor = factor.hi < 0 ? xf_real_neg(factor) : factor;
    const Unit *meant = xf_unit_times(unit, factor);
    if (!meant || meant == unit)
        return;
    if (spelling->shared_unit)
        edit(draft, spelling->unit, meant->name);
    else
        edit(draft, xf_end_of(spelling->values), xf_format(draft->arena, " %s", meant->name));
    draft->shared_unit = meant;
    multiply(draft, unit->measure, factor);
}

static void reverse_word(Draft *draft) {
    StepKind kind = draft->model.kind;
    Measure measure = kind == STEP_TRANSLATE ? MEASURE_LENGTH : MEASURE_ANGLE;
    Span word = xf_direction_word_in(&draft->model);
    if ((kind != STEP_TRANSLATE && kind != STEP_TURN) || !word.source ||
        !xf_real_same(common_factor(draft, measure), xf_real(-1)))
        return;
    edit(draft, word, xf_direction_name(xf_opposite(xf_direction_at(word))));
    multiply(draft, measure, xf_real(-1));
}

// One of the numbers that a step's text lists.
typedef struct {
    Scalar *value; // NULL if it is not known which that is
    Measure measure;
} Listed;

static bool has_label(const Spelling *spelling, size_t index, const char *name) {
    Span label = spelling->labels[index];
    return label.length == strlen(name) && memcmp(xf_chars_at(label), name, label.length) == 0;
}

static Listed labelled_number(const Draft *draft, Step *step, size_t index) {
    static const struct {
        unsigned kinds;
        Measure measure;
        const char *names[7];
    } rows[] = {
        {1U << STEP_PERSPECTIVE, MEASURE_ANGLE, {"fovy"}},
        {1U << STEP_PERSPECTIVE, MEASURE_NUMBER, {"aspect"}},
        {1U << STEP_PERSPECTIVE, MEASURE_LENGTH, {"near", "far"}},
        {1U << STEP_FRUSTUM | 1U << STEP_ORTHOGRAPHIC,
         MEASURE_LENGTH,
         {"left", "right", "bottom", "top", "near", "far"}},
    };
    if (step->kind == STEP_PINHOLE || step->kind == STEP_LENS) {
        Numbers numbers = xf_numbers_of(draft->arena, step, MEASURE_NUMBER);
        for (LensNumber i = LENS_FX; i < numbers.count; i++)
            if (has_label(draft->spelling, index, xf_lens_number_name(i)))
                return (Listed){numbers.at[i], i == LENS_TAU_X || i == LENS_TAU_Y ? MEASURE_ANGLE
                                                                                  : MEASURE_NUMBER};
    }
    if (step->kind == STEP_QUATERNION) {
        const char *order = step->quaternion.order == ORDER_WXYZ ? "wxyz" : "xyzw";
        const char *name = strchr(order, *xf_chars_at(draft->spelling->labels[index]));
        return (Listed){name ? &step->quaternion.parts[name - order] : NULL, MEASURE_NUMBER};
    }
    for (size_t row = 0; row < COUNT_OF(rows); row++)
        for (size_t i = 0; (rows[row].kinds & 1U << step->kind) && rows[row].names[i]; i++)
            if (has_label(draft->spelling, index, rows[row].names[i]))
                return (Listed){xf_numbers_of(draft->arena, step, rows[row].measure).at[i],
                                rows[row].measure};
    return (Listed){0};
}

static Listed listed_number(const Draft *draft, Step *step, size_t index) {
    const Spelling *spelling = draft->spelling;
    bool in_space = step->working->kind == CONVENTION_SPACE;
    if (spelling->labels && step->kind != STEP_EULER)
        return labelled_number(draft, step, index);
    switch (step->kind) {
    case STEP_TRANSLATE:
        return (Listed){&step->vector.at[index], in_space ? MEASURE_LENGTH : MEASURE_NUMBER};
    case STEP_ROTVEC: return (Listed){&step->vector.at[index], MEASURE_ANGLE};
    case STEP_EULER: return (Listed){&step->euler.angles[index], MEASURE_ANGLE};
    case STEP_ROTATE:
    case STEP_TURN: return (Listed){&step->rotate.angle, MEASURE_ANGLE};
    case STEP_QUATERNION: return (Listed){&step->quaternion.parts[index], MEASURE_NUMBER};
    case STEP_SCALE: return (Listed){&step->scale.factors.at[index], MEASURE_NUMBER};
    case STEP_MATRIX: {
        Matrix *entries = xf_own_entries(draft->arena, step);
        Scalar *entry = xf_listed_entry(entries, step, spelling->column_major, index);
        bool moves = entry == &entries->at[0][3] || entry == &entries->at[1][3] ||
                     entry == &entries->at[2][3];
        return (Listed){entry, moves && draft->shared_unit ? MEASURE_LENGTH : MEASURE_NUMBER};
    }
    default: return (Listed){0};
    }
}

// A number in digits, perhaps with a minus and a unit.
typedef struct {
    const char *digits; // NULL for any other text
    bool negative;
    const Unit *unit;
} Plain;

static Plain read_plain(Arena *arena, Span span) {
    const char *text = xf_copy_string(arena, xf_chars_at(span), span.length);
    Plain plain = {.negative = *text == '-'};
    text += plain.negative;
    size_t length = strspn(text, "0123456789.");
    if (length && (text[length] == 'e' || text[length] == 'E'))
        length += 2 + strspn(text + length + 2 - !text[length + 1], "0123456789");
    const char *rest = text + length + strspn(text + length, " ");
    plain.unit = xf_unit_named(rest);
    plain.digits = length && (plain.unit || !*rest) ? xf_copy_string(arena, text, length) : NULL;
    return plain;
}

// The digits that are written for `have`, where a sign or a unit makes them `want`.
static const char *reuse_digits(Arena *arena, Span span, Scalar have, Scalar want) {
    Plain plain = read_plain(arena, span);
    if (!plain.digits || xf_is(have, 0) || !xf_is_constant(want))
        return NULL;
    Real factor = xf_real_div(want.factor, have.factor);
    Real size = factor.hi < 0 ? xf_real_neg(factor) : factor;
    const Unit *unit = xf_unit_times(plain.unit, size);
    if (!unit && !xf_real_same(size, xf_real(1)))
        return NULL;
    return xf_format(arena, "%s%s%s%s", plain.negative != (factor.hi < 0) ? "-" : "", plain.digits,
                     unit ? " " : "", unit ? unit->name : "");
}

static const char *write_number(const Draft *draft, Span span, Listed want) {
    Scalar value = *want.value;
    const Unit *unit = NULL;
    if (want.measure != MEASURE_NUMBER && draft->shared_unit) {
        if (draft->model.kind == STEP_MATRIX)
            value = xf_times(value, draft->model.working->unit);
        value = xf_times(value, xf_real_div(xf_real(1), xf_unit_size(draft->shared_unit)));
    } else if (want.measure != MEASURE_NUMBER) {
        unit = read_plain(draft->arena, span).unit;
        unit = unit ? unit : xf_written_unit(&draft->model, want.measure);
        unit = unit ? unit : xf_unit_named(want.measure == MEASURE_ANGLE ? "deg" : "m");
    }
    return xf_write_value(draft->arena, draft->program, value, unit);
}

// A number that only moves or changes its sign keeps its digits.
static void reword_numbers(Draft *draft) {
    const Spelling *spelling = draft->spelling;
    bool one_angle = draft->model.kind == STEP_ROTATE || draft->model.kind == STEP_TURN;
    const Span *spans = one_angle ? &spelling->values : spelling->numbers;
    size_t count = one_angle ? 1 : spelling->count;
    Step before = draft->model;
    for (size_t i = 0; i < count; i++) {
        Listed have = listed_number(draft, &draft->model, i);
        Listed want = listed_number(draft, &draft->wanted, i);
        if (!have.value || !want.value || xf_same(*have.value, *want.value) ||
            (xf_is(*have.value, INFINITY) && xf_is(*want.value, INFINITY)))
            continue;
        const char *text = NULL;
        for (size_t k = 0; k < count && !text; k++) {
            Listed other = listed_number(draft, &before, (i + k) % count);
            if (other.value && other.measure == want.measure)
                text =
                    reuse_digits(draft->arena, spans[(i + k) % count], *other.value, *want.value);
        }
        text = text ? text : write_number(draft, spans[i], want);
        if (text) {
            edit(draft, spans[i], text);
            *have.value = *want.value;
        }
    }
}

const char *xf_reword_step(Arena *arena, const Program *program, const Step *written,
                           const Step *corrected) {
    static void (*const rewordings[])(Draft *) = {reword_form, reword_shared_unit, reverse_word,
                                                  reword_numbers};
    const Spelling *spelling = written->spelling;
    Draft draft = {arena,    program,    spelling,
                   *written, *corrected, .shared_unit = spelling->shared_unit};
    for (size_t i = 0; i < COUNT_OF(rewordings); i++)
        if (written->kind == corrected->kind && !is_finished(&draft))
            rewordings[i](&draft);
    if (is_finished(&draft) && xf_settle_edits(arena, &draft.edits))
        return xf_edited_text(arena, written->span, draft.edits);
    return xf_write_step(arena, program, corrected);
}
