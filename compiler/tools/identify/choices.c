#include "tools/identify/choices.h"

#include <string.h>

static const struct {
    Question question;
    const char *name, *habit;
} all[ANSWER_COUNT] = {
    [AS_3X4] = {QUESTION_SHAPE, "3x4", "lists three rows of four"},
    [AS_4X3] = {QUESTION_SHAPE, "4x3", "lists the translation last"},
    [AS_COLUMN_VECTORS] = {QUESTION_NOTATION, "column_vectors", "lists a row at a time"},
    [AS_ROW_VECTORS] = {QUESTION_NOTATION, "row_vectors", "lists a column at a time"},
    [AS_CAMERA] = {QUESTION_KIND, "camera", "a pinhole"},
    [AS_AFFINE] = {QUESTION_KIND, "affine", "a scale and a shear in space"},
    [AS_TRANSLATION_FIRST] = {QUESTION_LAYOUT, "translation_first", "starts with x, y and z"},
    [AS_TRANSLATION_LAST] = {QUESTION_LAYOUT, "translation_last", "ends with x, y and z"},
    [AS_XYZW] = {QUESTION_ORDER, "xyzw", "puts w last"},
    [AS_WXYZ] = {QUESTION_ORDER, "wxyz", "puts w first"},
    [AS_RPY] = {QUESTION_ANGLES, "rpy", "gives roll, pitch and yaw"},
    [AS_YPR] = {QUESTION_ANGLES, "ypr", "gives yaw, pitch and roll"},
    [AS_ROTVEC] = {QUESTION_ANGLES, "rotvec", "gives an axis times an angle"},
    [AS_ZXY] = {QUESTION_ANGLES, "zxy", "turns about fixed z, x and y"},
    [AS_ZYX] = {QUESTION_ANGLES, "zyx", "turns about fixed z, y and x"},
    [AS_RAD] = {QUESTION_UNIT, "rad", "uses radians"},
    [AS_DEG] = {QUESTION_UNIT, "deg", "uses degrees"},
};

const char *xf_question_name(Question question) {
    static const char *const names[QUESTION_COUNT] = {
        [QUESTION_SHAPE] = "shape", [QUESTION_NOTATION] = "notation",
        [QUESTION_KIND] = "kind",   [QUESTION_LAYOUT] = "layout",
        [QUESTION_ORDER] = "order", [QUESTION_ANGLES] = "angles",
        [QUESTION_UNIT] = "unit",
    };
    return names[question];
}

Question xf_question_of(Answer answer) {
    return all[answer].question;
}

const char *xf_answer_name(Answer answer) {
    return all[answer].name;
}

const char *xf_answer_habit(Answer answer) {
    return all[answer].habit;
}

static Answer answer_named(const char *name) {
    for (Answer answer = AS_UNKNOWN + 1; answer < ANSWER_COUNT; answer++)
        if (strcmp(name, all[answer].name) == 0)
            return answer;
    return AS_UNKNOWN;
}

static const char *say_unknown(Arena *arena, const char *word) {
    Text text = {.arena = arena};
    xf_print(&text, "`%.40s` is not a way to read a paste; they are ", word);
    for (size_t i = 1; i < ANSWER_COUNT; i++) {
        xf_put_separator(&text, i - 1, ANSWER_COUNT - 1, "and");
        xf_put(&text, all[i].name);
    }
    return xf_string(&text);
}

const char *xf_read_answers(Arena *arena, const char *words, Answers *answers) {
    while (*(words += strspn(words, ", "))) {
        const char *word = xf_copy_string(arena, words, strcspn(words, ", "));
        words += strlen(word);
        Answer answer = answer_named(word);
        if (!answer)
            return say_unknown(arena, word);
        Answer *earlier = &answers->to[all[answer].question];
        if (*earlier && *earlier != answer)
            return xf_format(arena, "it cannot be both `%s` and `%s`", all[*earlier].name, word);
        *earlier = answer;
    }
    return NULL;
}
