#include "middle/verify/diagnosis/search.h"

#include <math.h>
#include <stdlib.h>

#include "middle/verify/diagnosis/suspects.h"

enum {
    FINDING_LIMIT = 1024,
    PAIRED_LIMIT = 2048,      // slips that are kept for pairing
    PAIRS_FOR_ONE_EFFORT = 8, // of those in different links, which need no folding
    FIRST_PAIR_DOUBT = 4,
    LAST_PAIR_DOUBT = 10,
    NARROW_MISS = 3, // two mistakes seldom come so near to cancelling
};

// A slip that is no explanation by itself.
typedef struct Tried {
    Slip slip;
    Outcome outcome;
    bool changes_turn, turns_agree;
    size_t position;
} Tried;

// A change that only tips a narrow failure over the line explains nothing.
static bool explains(const Trials *trials, double miss) {
    return xf_holds(miss) &&
           (!(miss > trials->failure / 3) || xf_claims_only_a_side(trials->claim.assertion));
}

// Any step can be shrunk until it no longer matters. That is no sign of a wrong unit, unless the
// fit is lost again when the step is shrunk further.
static bool is_specific(Trials *trials, const Theory *theory, double miss) {
    for (unsigned chosen = 1; chosen < 1U << theory->count; chosen++) {
        Theory twice = *theory;
        bool habits = true;
        for (size_t i = 0; i < theory->count; i++)
            if (chosen >> i & 1) {
                const StepMistake *mistake = theory->slips[i].in_step;
                habits &= mistake && mistake->reach == REACH_HABIT;
                twice.slips[twice.count++] = theory->slips[i];
            }
        Outcome outcome;
        double further =
            habits && xf_try(trials, &twice, &outcome) ? xf_judge(trials, &outcome) : NAN;
        if (xf_holds(further) && further <= 10 * miss)
            return false;
    }
    return true;
}

static bool consider(Search *search, const Theory *theory, const Outcome *outcome) {
    Trials *trials = search->trials;
    double miss = xf_judge(trials, outcome);
    if (!explains(trials, miss) || !is_specific(trials, theory, miss))
        return false;
    Finding finding = {*theory, outcome->doubt + miss, search->findings.count};
    APPEND(trials->arena, search->findings, finding);
    return true;
}

static bool may_go_on(Search *search) {
    return search->findings.count<FINDING_LIMIT && * search->trials->effort> search->trials
        ->reserve;
}

static bool try_slip(void *context, const Slip *slip) {
    Search *search = context;
    Trials *trials = search->trials;
    Theory theory = {{*slip}, 1};
    Outcome outcome;
    bool habit = slip->in_step && !slip->step;
    if (xf_try(trials, &theory, &outcome) && (!habit || outcome.changes > 1) &&
        !consider(search, &theory, &outcome) && !habit && search->tried.count < PAIRED_LIMIT) {
        Tried tried = {*slip, outcome, xf_changes_turn(trials, &outcome),
                       xf_turns_agree(trials, &outcome), search->tried.count};
        APPEND(trials->arena, search->tried, tried);
    }
    return xf_spend(trials, 1) && may_go_on(search);
}

// Where one slip moves only a translation, the other must account for the turn by itself. But a
// half turn is its own inverse only until the other slip changes it.
static bool may_turn(const Tried *a, const Tried *b) {
    bool meet = a->slip.link == b->slip.link && (a->slip.in_link || a->slip.step == b->slip.step);
    return a->changes_turn || a->slip.in_frame || meet || b->turns_agree;
}

static bool could_pair(const Tried *a, const Tried *b) {
    return may_turn(a, b) && may_turn(b, a) && !xf_same_mistake(&a->slip, &b->slip);
}

static void try_pair(Search *search, const Tried *a, const Tried *b) {
    Trials *trials = search->trials;
    Theory theory = {{a->slip, b->slip}, 2};
    Outcome outcome;
    xf_spend(trials, ++search->pairs_tried % PAIRS_FOR_ONE_EFFORT == 0);
    if (xf_combine(trials, theory.slips, &a->outcome, &b->outcome, &outcome) ||
        xf_try(trials, &theory, &outcome))
        consider(search, &theory, &outcome);
}

// Those whose doubt is above `low` and at most `high`.
static void try_pairs(Search *search, double low, double high) {
    const Tried *tried = search->tried.items;
    for (size_t i = 0; i < search->tried.count; i++)
        for (size_t k = i + 1; k < search->tried.count && may_go_on(search); k++) {
            double doubt = tried[i].outcome.doubt + tried[k].outcome.doubt;
            if (doubt > high)
                break;
            if (doubt > low && could_pair(&tried[i], &tried[k]))
                try_pair(search, &tried[i], &tried[k]);
        }
}

static int compare(double a, size_t a_position, double b, size_t b_position) {
    if (fabs(a - b) > 1e-6)
        return a < b ? -1 : 1;
    return (a_position > b_position) - (a_position < b_position);
}

static int compare_tried(const void *first, const void *second) {
    const Tried *a = first;
    const Tried *b = second;
    return compare(a->outcome.doubt, a->position, b->outcome.doubt, b->position);
}

static int compare_findings(const void *first, const void *second) {
    const Finding *a = first;
    const Finding *b = second;
    return compare(a->doubt, a->position, b->doubt, b->position);
}

// Pairs are many, so they get only part of what the claim has left. If that runs out, every single
// slip has still been tried, and the search is not said to have been cut short.
static bool search_pairs(Search *search, size_t round) {
    Trials *trials = search->trials;
    double high = FIRST_PAIR_DOUBT + (double)round;
    if (round == 0 && search->tried.count) {
        qsort(search->tried.items, search->tried.count, sizeof(Tried), compare_tried);
        trials->reserve += (*trials->effort - trials->reserve) / 2;
    }
    if (high > LAST_PAIR_DOUBT || trials->failure < NARROW_MISS ||
        (double)search->pairs_tried >= search->most_pairs)
        return false;
    bool cut_short = trials->cut_short;
    try_pairs(search, round ? high - 1 : -INFINITY, high);
    trials->cut_short = cut_short;
    return true;
}

bool xf_search_further(Search *search) {
    size_t round = search->round++;
    search->findings.count = 0;
    if (!may_go_on(search))
        return false;
    if (round < 2)
        (round == 0 ? xf_list_slips : xf_list_habits)(search->trials, try_slip, search);
    else if (!search_pairs(search, round - 2))
        return false;
    if (search->findings.count)
        qsort(search->findings.items, search->findings.count, sizeof(Finding), compare_findings);
    return true;
}
