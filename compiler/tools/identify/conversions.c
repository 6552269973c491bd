// Which changes of convention a matrix is, or nearly is: a sensor's mounting is seldom quite
// square.
#include <math.h>
#include <string.h>

#include "middle/fold/fold.h"
#include "middle/verify/gap.h"
#include "middle/verify/words.h"
#include "tools/identify/analysis.h"

#define NEARLY (5 * M_PI / 180)

// Conventions that give coordinates the same meaning.
typedef struct {
    const Convention *first;
    const char *meaning;
    LIST(const char *) names;
} Family;

typedef LIST(Family) Families;

static Families families_of(Arena *arena, const Program *program) {
    Families families = {0};
    for (size_t i = 0; i < program->conventions.count; i++) {
        const Convention *convention = program->conventions.items[i];
        const char *meaning = xf_describe_convention(arena, convention);
        size_t k = 0;
        while (k < families.count && strcmp(families.items[k].meaning, meaning) != 0)
            k++;
        if (k == families.count)
            APPEND(arena, families, (Family){.first = convention, .meaning = meaning});
        APPEND(arena, families.items[k].names, convention->name);
    }
    return families;
}

static const char *say_family(Arena *arena, const Family *family) {
    Text text = {.arena = arena};
    for (size_t i = 0; i < family->names.count; i++)
        xf_print(&text, "%s%s", i ? ", " : "", family->names.items[i]);
    return xf_string(&text);
}

// The turn that is left over: 0 for a match, and infinite where there is more to it than a turn.
static double misfit(Analysis *analysis, const Convention *from, const Convention *to) {
    Graph *graph = &analysis->builtins->graph;
    if (from == to || from->kind != to->kind || from->compass != to->compass)
        return INFINITY;
    Transform change = xf_change_of_convention(graph, from, to, DIRECTION_NONE);
    const Matrix *m = &analysis->identity->reading.matrix;
    if (from->kind != CONVENTION_SPACE)
        return xf_matrix_distance(m, &change.matrix, 4) <= analysis->tolerance ? 0 : INFINITY;
    Gap gap = xf_physical_gap(graph, (Ends){from, to}, m, &change.matrix);
    if (!isfinite(gap.distance) || !(gap.leftover.amount <= 3 * analysis->tolerance))
        return INFINITY;
    return gap.angle <= analysis->tolerance ? 0 : gap.angle;
}

bool xf_analyse_conversions(Analysis *analysis) {
    Arena *arena = analysis->arena;
    Families families = families_of(arena, analysis->builtins);
    const char *label = "converts";
    double turn = 0;
    bool in_space = false;
    for (size_t i = 0; i < families.count * families.count; i++) {
        const Family *from = &families.items[i / families.count];
        const Family *to = &families.items[i % families.count];
        double left = misfit(analysis, from->first, to->first);
        if (!(left <= NEARLY))
            continue;
        xf_add_fact(analysis, label, "%s -> %s", say_family(arena, from), say_family(arena, to));
        label = "";
        turn = left;
        in_space |= from->first->kind == CONVENTION_SPACE;
    }
    bool moves = in_space && !xf_vector_is_zero(xf_column(&analysis->identity->reading.matrix, 3));
    if (turn > 0)
        xf_add_fact(analysis, "", "apart from a turn of %s%s", xf_say_angle(arena, turn),
                    moves ? " and the translation" : "");
    else if (moves)
        xf_add_fact(analysis, "", "apart from the translation");
    return !*label;
}
