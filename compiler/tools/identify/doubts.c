// Telling the user how a paste was read, and what each other way of reading it would give.
#include <string.h>

#include "middle/verify/gap.h"
#include "tools/identify/analysis.h"

enum { BRIEF_DIGITS = 4 };

#define SAME 1e-9

static const char *say_part(Arena *arena, const Part *part, PartKind kind) {
    static const char *const names[PART_COUNT] = {[PART_QUATERNION] = "a quaternion",
                                                  [PART_ANGLES] = "three angles",
                                                  [PART_TRANSLATION] = "a translation",
                                                  [PART_SCALE] = "a scale"};
    if (kind == PART_POSE)
        return xf_format(arena, "a translation and %s in one list",
                         names[part->count == 7 ? PART_QUATERNION : PART_ANGLES]);
    if (kind == PART_ANGLES && part->named)
        return "roll, pitch and yaw (about fixed x, y and z)";
    if (kind != PART_MATRIX)
        return names[kind];
    if (part->rows)
        return xf_format(arena, "%zu rows of %zu numbers", part->rows, part->count / part->rows);
    return xf_format(arena, "%zu numbers in one list",
                     part->run->entries.count < 9 ? part->run->entries.count : part->count);
}

static void describe_parts(Analysis *analysis, const Pasted *pasted) {
    size_t count = 0;
    for (PartKind kind = 0; kind < PART_COUNT; kind++)
        count += pasted->parts[kind].count > 0;
    Text text = {.arena = analysis->arena};
    size_t index = 0;
    for (PartKind kind = 0; kind < PART_COUNT; kind++) {
        if (!pasted->parts[kind].count)
            continue;
        xf_put_separator(&text, index++, count, "and");
        xf_put(&text, say_part(analysis->arena, &pasted->parts[kind], kind));
    }
    xf_add_fact(analysis, "read", "%s", xf_string(&text));
    for (size_t i = 0; i < pasted->remarks.count; i++)
        xf_add_fact(analysis, "", "%s", pasted->remarks.items[i]);
}

static const char *say_briefly(Arena *arena, const Matrix *other, const Matrix *taken) {
    if (!xf_matrix_is_affine(other) || !(xf_leftover_of(other).amount < 0.01))
        return "another transform, which is not rigid";
    Linear linear = xf_linear_of(other);
    Motion motion;
    xf_set_rotation(&motion, &linear);
    Turn turn = motion.turn;
    double xyzw[4];
    for (int i = 0; i < 4; i++)
        xyzw[i] = xf_rounded_to(turn.quaternion[(i + 1) % 4], 1e-3);
    Text text = {.arena = arena};
    xf_print(&text, "%s, or xyzw %s",
             turn.angle < SAME ? "no rotation" : xf_spell_turn(arena, &turn, BRIEF_DIGITS),
             xf_spell_tuple(arena, xyzw, 4, BRIEF_DIGITS));
    double translations[2][3];
    xf_vector_to_doubles(xf_column(other, 3), translations[0]);
    xf_vector_to_doubles(xf_column(taken, 3), translations[1]);
    const char *moved = xf_spell_tuple(arena, translations[0], 3, ALL_DIGITS);
    if (strcmp(moved, xf_spell_tuple(arena, translations[1], 3, ALL_DIGITS)) != 0)
        xf_print(&text, ", and then %s", moved);
    return xf_string(&text);
}

// What another answer gives; NULL if it cannot be, or makes no difference.
static const char *try_answer(const Reading *taken, Answer answer) {
    Question question = xf_question_of(answer);
    if (question == QUESTION_KIND)
        return xf_answer_habit(answer);
    Answers stated = taken->stated;
    stated.to[question] = answer;
    Reading other = xf_read_as(taken->arena, taken->pasted, stated);
    if (other.problem || xf_matrix_distance(&other.matrix, &taken->matrix, 4) < SAME)
        return NULL;
    return say_briefly(taken->arena, &other.matrix, &taken->matrix);
}

static void describe_choice(Analysis *analysis, Question question) {
    const Reading *reading = &analysis->identity->reading;
    Choice choice = reading->choices[question];
    LIST(const char *) others = {0};
    for (Answer answer = AS_UNKNOWN + 1; answer < ANSWER_COUNT && !choice.certain; answer++) {
        bool rival = xf_question_of(answer) == question && answer != choice.answer;
        const char *outcome = rival ? try_answer(reading, answer) : NULL;
        if (!outcome)
            continue;
        analysis->identity->alternatives |= 1U << answer;
        APPEND(analysis->arena, others,
               xf_format(analysis->arena, "%s %s gives %s",
                         question == QUESTION_NOTATION ? "--notation" : "--as",
                         xf_answer_name(answer), outcome));
    }
    const char *label = xf_question_name(question);
    const char *name = xf_answer_name(choice.answer);
    if (choice.reason)
        xf_add_fact(analysis, label, "%s%s: %s", others.count ? "probably " : "", name,
                    choice.reason);
    else if (others.count)
        xf_add_fact(analysis, label, "ambiguous: taken as %s, though nothing in it says so", name);
    if (choice.answer == AS_ROW_VECTORS)
        xf_add_fact(analysis, "",
                    "as in Direct3D; column_major storage, as in OpenGL, GLM and glTF, "
                    "lists the same numbers");
    for (size_t i = 0; i < others.count; i++)
        xf_add_fact(analysis, "", "%s", others.items[i]);
}

void xf_describe_reading(Analysis *analysis) {
    const Reading *reading = &analysis->identity->reading;
    describe_parts(analysis, reading->pasted);
    if (reading->corner_rounded)
        xf_add_fact(analysis, "",
                    "the entries that give w are taken as 0, 0, 0 and 1, which they nearly are");
    for (Question question = 0; question < QUESTION_COUNT; question++)
        if (reading->choices[question].answer)
            describe_choice(analysis, question);
    if (reading->pasted->child)
        xf_add_fact(analysis, "frames", "%s -> %s: from the child's coordinates to its parent's",
                    reading->pasted->child, reading->pasted->parent);
}
