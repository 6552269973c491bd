#include "tools/identify/reading.h"

Answer xf_settle(Reading *reading, Choice offered) {
    Question question = xf_question_of(offered.answer);
    Answer stated = reading->stated.to[question];
    reading->choices[question] = stated ? (Choice){stated, "as stated", true} : offered;
    return reading->choices[question].answer;
}

Choice xf_evidence_of_text(const Reading *reading, const Part *part, Question question) {
    if (part->shown.answer && xf_question_of(part->shown.answer) == question)
        return part->shown;
    return xf_ask_text(reading->arena, reading->pasted->text, question);
}

Answer xf_settle_by_text(Reading *reading, const Part *part, Choice otherwise) {
    Choice said = xf_evidence_of_text(reading, part, xf_question_of(otherwise.answer));
    return xf_settle(reading, said.answer ? said : otherwise);
}

Reading xf_read_as(Arena *arena, const Pasted *pasted, Answers stated) {
    Reading reading = {arena, pasted, stated, .problem = pasted->problem};
    if (reading.problem)
        return reading;
    (pasted->parts[PART_MATRIX].count ? xf_read_matrix : xf_read_pose)(&reading);
    for (Question question = 0; question < QUESTION_COUNT && !reading.problem; question++)
        if (stated.to[question] && !reading.choices[question].answer)
            reading.problem =
                xf_format(arena, "`%s` does not apply: it leaves no %s open",
                          xf_answer_name(stated.to[question]), xf_question_name(question));
    return reading;
}
