// Picking one transform out of a paste's runs. What is left over is mentioned, and two of anything
// that is needed are refused.
#include "tools/identify/pasted.h"

#include <math.h>
#include <string.h>

#include "core/algebra/decompose.h"
#include "tools/identify/plain.h"
#include "tools/identify/roles.h"

typedef struct {
    Part first[PART_COUNT];
    const Run *rival[PART_COUNT]; // the first with other numbers
    const Run *longest;           // of those that hold no part
} Found;

static bool same_numbers(const Part *a, const Part *b) {
    bool same = a->count == b->count;
    for (size_t i = 0; same && i < a->count; i++)
        same = a->numbers[i] == b->numbers[i];
    return same;
}

static const Run *longer(const Run *a, const Run *b) {
    return !a || (b && b->entries.count > a->entries.count) ? b : a;
}

static Found find_all(PlainText text, Runs runs) {
    Found found = {0};
    for (size_t i = 0; i < runs.count; i++) {
        if (runs.count > 1 && xf_is_bystander(&runs.items[i]))
            continue;
        Part parts[PART_COUNT] = {0};
        xf_find_parts(text, &runs.items[i], parts);
        bool any = false;
        for (PartKind kind = 0; kind < PART_COUNT; kind++) {
            if (!parts[kind].count)
                continue;
            any = true;
            if (!found.first[kind].count)
                found.first[kind] = parts[kind];
            else if (!found.rival[kind] && !same_numbers(&found.first[kind], &parts[kind]))
                found.rival[kind] = &runs.items[i];
        }
        if (!any)
            found.longest = longer(found.longest, &runs.items[i]);
    }
    return found;
}

// A camera matrix is 3x3 too, but a translation near it is no part of it.
static bool takes_translation(PlainText text, const Part *matrix) {
    if (matrix->count != 9)
        return false;
    bool square = true;
    for (size_t i = 0; i < 9; i += 3)
        square &=
            fabs(cos(xf_angle_between(matrix->numbers + i, matrix->numbers + (i + 3) % 9))) < 0.1;
    return square || matrix->run->entries.count == 12 ||
           xf_role_of(text, matrix->run) == ROLE_ROTATION;
}

// Whether a run that is no part was more likely meant than the one that was found, as a matrix
// with a number missing is. A named rotation may have something long beside it.
static bool is_overshadowed(PlainText text, const Part *best, PartKind kind, const Run *other) {
    if (!other)
        return false;
    if (kind >= PART_TRANSLATION)
        return other->entries.count > 1;
    return other->entries.count > best->run->entries.count &&
           (kind == PART_MATRIX || (!best->named && xf_role_of(text, best->run) == ROLE_NONE));
}

static void take(Arena *arena, Pasted *pasted, const Found *found, PartKind kind) {
    static const char *const names[PART_COUNT] = {
        [PART_MATRIX] = "matrix", [PART_QUATERNION] = "quaternion",   [PART_ANGLES] = "rotation",
        [PART_POSE] = "pose",     [PART_TRANSLATION] = "translation", [PART_SCALE] = "scale"};
    pasted->parts[kind] = found->first[kind];
    if (found->rival[kind] && !pasted->problem)
        pasted->problem = xf_format(arena, "there is more than one %s: %s, and %s", names[kind],
                                    xf_say_run(arena, found->first[kind].run),
                                    xf_say_run(arena, found->rival[kind]));
}

// Returns the run that has the most to say, or NULL.
static const Run *take_parts(Arena *arena, Pasted *pasted, const Found *found) {
    PartKind kind = 0;
    while (kind < PART_COUNT && !found->first[kind].count)
        kind++;
    const Part *best = &found->first[kind];
    if (kind == PART_COUNT || is_overshadowed(pasted->text, best, kind, found->longest)) {
        pasted->problem = found->longest ? xf_say_misshapen(arena, found->longest)
                                         : "there are no numbers for one";
        return NULL;
    }
    take(arena, pasted, found, kind);
    if (kind == PART_MATRIX ? takes_translation(pasted->text, best) : kind != PART_POSE)
        take(arena, pasted, found, PART_TRANSLATION);
    if (kind != PART_MATRIX)
        take(arena, pasted, found, PART_SCALE);
    return best->run;
}

// A run counts as used if it only repeats a part.
static bool is_used(const Pasted *pasted, const Run *run) {
    Part parts[PART_COUNT] = {0};
    xf_find_parts(pasted->text, run, parts);
    size_t used = 0;
    for (PartKind kind = 0; kind < PART_COUNT; kind++)
        used += same_numbers(&parts[kind], &pasted->parts[kind]) ? parts[kind].count : 0;
    const Run *pose = pasted->parts[PART_POSE].run; // after which tf takes a period
    bool period = pose && pasted->child && run->entries.count == 1 && run->heading == pose->end;
    return used >= run->entries.count || period;
}

static void remark_on_the_rest(Arena *arena, Pasted *pasted, Runs runs) {
    const Run *longest = NULL;
    size_t count = 0;
    for (size_t i = 0; i < runs.count; i++) {
        if (!is_used(pasted, &runs.items[i])) {
            longest = longer(longest, &runs.items[i]);
            count++;
        }
    }
    if (longest)
        APPEND(arena, pasted->remarks,
               xf_format(arena, "left out: %s%s", xf_say_run(arena, longest),
                         count > 1 ? ", and others" : ""));
}

Pasted xf_read_pasted(Arena *arena, const char *bytes, size_t size) {
    Pasted pasted = {0};
    if (size > PASTE_LIMIT) {
        pasted.problem = xf_format(arena, "this is over %d KiB, which is more than one matrix",
                                   PASTE_LIMIT >> 10);
        return pasted;
    }
    const char *whole = xf_plain_text(arena, bytes, size);
    char *code = xf_copy_string(arena, whole, strlen(whole));
    xf_blank_comments(code);
    if (xf_mend_decimal_commas(code))
        APPEND(arena, pasted.remarks, "its commas are read as decimal ones");
    pasted.text = (PlainText){code, whole};
    Scan scan = xf_scan_numbers(arena, code);
    pasted.problem = scan.problem;
    pasted.stated_rows = scan.stated_rows;
    if (pasted.problem)
        return pasted;

    Runs runs = xf_join_runs(arena, pasted.text, scan.runs);
    Found found = find_all(pasted.text, runs);
    const Run *chosen = take_parts(arena, &pasted, &found);
    if (pasted.problem)
        return pasted;
    xf_find_tf_frames(arena, &pasted, chosen);
    remark_on_the_rest(arena, &pasted, runs);
    return pasted;
}
