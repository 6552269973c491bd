// One way to read a paste: an answer to each question that it raises, and the matrix that follows.
#pragma once

#include "core/algebra/matrix.h"
#include "tools/identify/pasted.h"

typedef struct {
    Arena *arena;
    const Pasted *pasted;
    Answers stated; // by the user

    const char *problem;            // why it cannot be read so; or NULL
    Choice choices[QUESTION_COUNT]; // AS_UNKNOWN for a question that did not come up
    Matrix matrix;                  // in the compiler's notation
    const char *literal;            // steps with the very numbers
    bool corner_rounded;            // the last row was only nearly (0, 0, 0, 1)
    double turn_grain; // of a quaternion or angles, what the last digit is worth in radians
} Reading;

Reading xf_read_as(Arena *arena, const Pasted *pasted, Answers stated);

// Records the user's answer to a question, or else the one that is offered, and returns it.
Answer xf_settle(Reading *reading, Choice offered);
// Offers what the part shows, or what the text says, or else `otherwise`.
Answer xf_settle_by_text(Reading *reading, const Part *part, Choice otherwise);
Choice xf_evidence_of_text(const Reading *reading, const Part *part, Question question);

void xf_read_matrix(Reading *reading); // notation.c
void xf_read_pose(Reading *reading);   // pose.c
