// The questions that a paste may leave open, and their answers.
//
// Each is settled by the user, by the text, by the numbers or by default, and a Choice remembers
// which. So nothing is guessed silently: what is not certain is printed with its alternatives.
#pragma once

#include "tools/identify/scan.h"

typedef enum {
    QUESTION_SHAPE,    // of 12 numbers in one list
    QUESTION_NOTATION, // of a matrix
    QUESTION_KIND,     // of a matrix that may be a camera's
    QUESTION_LAYOUT,   // of a pose in one list
    QUESTION_ORDER,    // of a quaternion
    QUESTION_ANGLES,   // what three of them mean
    QUESTION_UNIT,     // of angles
    QUESTION_COUNT
} Question;

typedef enum {
    AS_UNKNOWN,
    AS_3X4,
    AS_4X3,
    AS_COLUMN_VECTORS,
    AS_ROW_VECTORS,
    AS_CAMERA,
    AS_AFFINE,
    AS_TRANSLATION_FIRST,
    AS_TRANSLATION_LAST,
    AS_XYZW,
    AS_WXYZ,
    AS_RPY,
    AS_YPR,
    AS_ROTVEC,
    AS_ZXY,
    AS_ZYX,
    AS_RAD,
    AS_DEG,
    ANSWER_COUNT
} Answer;

typedef struct {
    Answer to[QUESTION_COUNT];
} Answers;

typedef struct {
    Answer answer;
    const char *reason; // NULL where there is nothing to go on, or nothing to say
    bool certain;
} Choice;

const char *xf_question_name(Question question);
Question xf_question_of(Answer answer);
// The word that chooses it: "wxyz".
const char *xf_answer_name(Answer answer);
// What a program that follows it does: "puts w first".
const char *xf_answer_habit(Answer answer);

// Reads words with commas between them. Returns what is wrong with them, or NULL.
const char *xf_read_answers(Arena *arena, const char *words, Answers *answers);

// dialects.c. What the text says of its own order, outright or by naming the program that wrote it.
Choice xf_ask_text(Arena *arena, PlainText text, Question question);
