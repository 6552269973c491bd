// An identity as text for a person, and as JSON for a program.
#include <string.h>

#include "support/escape.h"
#include "tools/identify/analysis.h"

void xf_put_identity(Text *text, const Identity *identity) {
    for (size_t i = 0; i < identity->facts.count; i++) {
        const Fact *fact = &identity->facts.items[i];
        xf_print(text, "%-15s", fact->label);
        xf_put_printable(text, fact->text, strlen(fact->text));
        xf_put_char(text, '\n');
    }
    xf_print(text, "\n%s\n", identity->recipe.source);
    if (identity->recipe.deviation > DEFAULT_TOLERANCE)
        xf_print(text,
                 "# That differs by up to %.2g in an entry, as the numbers given look rounded. "
                 "Exactly:\n# %s\n",
                 identity->recipe.deviation, identity->reading.literal);
}

static void put_numbers(Text *text, const double *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        xf_print(text, "%s%s", i ? ", " : "[", xf_spell_number(text->arena, values[i], ALL_DIGITS));
    xf_put_char(text, ']');
}

static void put_member(Text *text, const char *name, const double *values, size_t count) {
    xf_print(text, ",\n  \"%s\": ", name);
    put_numbers(text, values, count);
}

static void put_matrix(Text *text, const Matrix *matrix) {
    double m[4][4];
    xf_matrix_to_doubles(matrix, m);
    for (int i = 0; i < 4; i++) {
        xf_put(text, i ? ", " : "\n  \"matrix\": [");
        put_numbers(text, m[i], 4);
    }
    xf_put_char(text, ']');
}

// With the names that `xfold pose` gives them.
static void put_pose(Text *text, const Matrix *matrix) {
    Linear linear = xf_linear_of(matrix);
    Motion motion;
    xf_set_rotation(&motion, &linear);
    xf_vector_to_doubles(xf_column(matrix, 3), motion.translation);
    const double *q = motion.turn.quaternion;
    double rpy[3];
    double rotvec[3];
    xf_euler_of(&motion.rotation, rpy);
    for (int i = 0; i < 3; i++)
        rotvec[i] = motion.turn.axis[i] * motion.turn.angle;
    put_member(text, "translation", motion.translation, 3);
    put_member(text, "quaternion_xyzw", (double[]){q[1], q[2], q[3], q[0]}, 4);
    put_member(text, "quaternion_wxyz", q, 4);
    put_member(text, "rpy", rpy, 3);
    put_member(text, "rotvec", rotvec, 3);
}

static void put_answers(Text *text, const char *name, unsigned answers) {
    xf_print(text, ",\n  \"%s\": [", name);
    for (Answer answer = AS_UNKNOWN + 1; answer < ANSWER_COUNT; answer++)
        if (answers & 1U << answer)
            xf_print(text, "%s\"%s\"", text->chars[text->length - 1] == '[' ? "" : ", ",
                     xf_answer_name(answer));
    xf_put_char(text, ']');
}

static void put_facts(Text *text, const Identity *identity) {
    xf_put(text, ",\n  \"facts\": {");
    for (size_t i = 0; i < identity->facts.count; i++) {
        const Fact *fact = &identity->facts.items[i];
        if (*fact->label)
            xf_print(text, "%s\n    \"%s\": [", i ? "]," : "", fact->label);
        else
            xf_put(text, ", ");
        xf_put_json_string(text, fact->text);
    }
    xf_put(text, "]\n  }");
}

void xf_put_identity_json(Text *text, const Identity *identity) {
    const Reading *reading = &identity->reading;
    bool camera = reading->choices[QUESTION_KIND].answer == AS_CAMERA;
    xf_put_char(text, '{');
    put_matrix(text, &reading->matrix);
    xf_print(text, ",\n  \"class\": \"%s\"",
             xf_class_name(camera ? CLASS_PROJECTIVE : xf_narrowest_class(identity->classes)));
    if (identity->classes & 1U << CLASS_RIGID)
        put_pose(text, &reading->matrix);
    unsigned taken = 0;
    for (Question question = 0; question < QUESTION_COUNT; question++)
        taken |= 1U << reading->choices[question].answer;
    put_answers(text, "read_as", taken);
    put_answers(text, "alternatives", identity->alternatives);
    xf_put(text, ",\n  \"steps\": ");
    xf_put_json_string(text, identity->recipe.source);
    xf_print(text, ",\n  \"deviation\": %s",
             xf_spell_number(text->arena, identity->recipe.deviation, 2));
    put_facts(text, identity);
    xf_put(text, "\n}\n");
}
