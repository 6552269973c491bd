// A step of a list that is used twice is one piece of text, so a correction changes all its uses.
// Steps are therefore known by their place in the source.
#include "middle/verify/search.h"

#include <math.h>
#include <string.h>

enum { FINDING_LIMIT = 64 };

// A link, or a step's text. It has no padding, as it is a table's key.
typedef struct {
    uint64_t owner, offset, kind;
} Key;

typedef struct {
    Key key;
    Stretch stretch; // from its first use to its last
    bool searched;
    Key next; // the step that followed it then
} Uses;

typedef struct {
    Trials *trials;
    Arena *scratch; // emptied after each step and link
    Table uses;
    double failure; // the miss before any change
    Findings findings;
} Search;

static Key step_key(const Step *step) {
    return (Key){(uintptr_t)step->span.source, step->span.offset, step->kind};
}

static Key link_key(const Link *link) {
    return (Key){(uintptr_t)link, 0, 0};
}

static bool same_step(const Step *a, const Step *b) {
    return a->span.source == b->span.source && a->span.offset == b->span.offset &&
           a->kind == b->kind;
}

static Uses *uses_of(Search *search, Key key) {
    Uses *uses = xf_table_find(&search->uses, &key, sizeof key);
    if (!uses) {
        uses = NEW(search->trials->arena, Uses);
        uses->key = key;
        xf_table_insert(search->trials->arena, &search->uses, &uses->key, sizeof key, uses);
    }
    return uses;
}

static void add_use(Search *search, Key key, size_t side, size_t hop) {
    Stretch *stretch = &uses_of(search, key)->stretch;
    if (stretch->end[side] == 0)
        stretch->begin[side] = hop;
    stretch->end[side] = hop + 1;
}

static void add_step_uses(Search *search, Steps steps, size_t side, size_t hop) {
    for (size_t i = 0; i < steps.count; i++) {
        add_use(search, step_key(&steps.items[i]), side, hop);
        if (steps.items[i].kind == STEP_INVERSE)
            add_step_uses(search, steps.items[i].inverse, side, hop);
    }
}

// A change that only tips a narrow failure over the line explains nothing.
static bool explains(const Search *search, double miss) {
    return xf_holds(miss) && miss <= search->failure / 3;
}

static void add_finding(Search *search, Finding finding, Span place) {
    if (!finding.advice.span.source)
        finding.advice.span = place;
    if (finding.advice.far_fetched)
        finding.odds = ODDS_SLIGHT;
    finding.position = search->findings.count;
    APPEND(search->trials->arena, search->findings, finding);
}

static bool may_go_on(Search *search) {
    return search->findings.count < FINDING_LIMIT && xf_spend(search->trials, 1);
}

typedef struct {
    Attempt attempt;
    const StepMistake *mistake;
    const Step *anchor; // NULL for a habit: every step that could have it
    size_t anchor_following;
    bool twice;

    size_t count;        // of the steps changed
    const Step *written; // the first of them
    const Step *corrected;
    Attempt first_attempt;
} StepChange;

static bool is_target(const StepChange *change, const Step *step, size_t following) {
    if (!change->anchor)
        return change->mistake->kinds & 1U << step->kind;
    size_t others = change->mistake->reach == REACH_PAIR ? change->attempt.variant + 1 : 0;
    if (others > following || others > change->anchor_following)
        return false;
    return same_step(step, change->anchor) && same_step(step + others, change->anchor + others);
}

static void change_steps(StepChange *change, Steps written, Steps copy, bool whole_link) {
    for (size_t i = 0; i < written.count; i++) {
        const Step *step = &written.items[i];
        Attempt attempt = change->attempt;
        attempt.following = written.count - 1 - i;
        attempt.alone = whole_link && written.count == 1;
        if (!is_target(change, step, attempt.following)) {
            if (step->kind == STEP_INVERSE)
                change_steps(change, step->inverse, copy.items[i].inverse, false);
        } else if (change->mistake->undo(&attempt, &copy.items[i])) {
            if (change->twice)
                change->mistake->undo(&attempt, &copy.items[i]);
            if (change->count++ == 0) {
                change->written = step;
                change->corrected = &copy.items[i];
                change->first_attempt = attempt;
            }
            i += change->mistake->reach == REACH_PAIR ? attempt.variant + 1 : 0;
        } else if (step->kind != STEP_INVERSE) {
            copy.items[i] = *step; // a refusal may come after a change
        }
    }
}

static const Link *change_a_step(void *context, const Link *link) {
    StepChange *change = context;
    size_t before = change->count;
    Link *copy = xf_copy(change->attempt.arena, link, 1, sizeof *link);
    copy->steps = xf_copy_steps(change->attempt.arena, link->steps);
    change_steps(change, link->steps, copy->steps, true);
    return change->count > before ? copy : NULL;
}

// Any step can be shrunk until it no longer matters. That is no sign of a wrong unit, unless the
// fit is lost again when the step is shrunk further.
static bool is_specific(Search *search, StepChange change, Stretch stretch, double miss) {
    change.twice = true;
    if (change.mistake->reach != REACH_HABIT)
        return true;
    double further = xf_miss_with(search->trials, search->scratch, stretch, change_a_step, &change);
    return !xf_holds(further) || further > 10 * miss;
}

// One variant that fits is enough for a mistake in one place.
static void try_step_mistake(Search *search, StepChange blank, Stretch stretch) {
    Trials *trials = search->trials;
    for (size_t variant = 0; variant < blank.mistake->variants; variant++) {
        StepChange change = blank;
        change.attempt = (Attempt){trials->program, search->scratch, variant, 0, false};
        double miss = xf_miss_with(trials, search->scratch, stretch, change_a_step, &change);
        if (explains(search, miss) && (change.anchor || change.count > 1) &&
            is_specific(search, change, stretch, miss)) {
            change.first_attempt.arena = trials->arena;
            Advice advice =
                change.mistake->advise(&change.first_attempt, change.written, change.corrected);
            Finding finding = {advice, change.mistake->odds, miss, change.anchor ? 1 : change.count,
                               0};
            add_finding(search, finding, change.written->span);
            break;
        }
        xf_arena_clear(search->scratch);
    }
}

static const StepMistake *const step_tables[] = {xf_form_mistakes, xf_value_mistakes};

static void search_step(Search *search, const Step *step, size_t following) {
    Uses *uses = uses_of(search, step_key(step));
    Key next = following ? step_key(step + 1) : (Key){0};
    bool new_pair = !uses->searched || memcmp(&next, &uses->next, sizeof next) != 0;
    for (size_t i = 0; i < COUNT_OF(step_tables); i++)
        for (const StepMistake *mistake = step_tables[i]; mistake->undo; mistake++)
            if ((mistake->kinds & 1U << step->kind) &&
                (mistake->reach == REACH_PAIR ? new_pair && following : !uses->searched))
                try_step_mistake(
                    search,
                    (StepChange){.mistake = mistake, .anchor = step, .anchor_following = following},
                    uses->stretch);
    uses->searched = true;
    uses->next = next;
}

static void search_steps(Search *search, Steps steps) {
    for (size_t i = 0; i < steps.count && may_go_on(search); i++) {
        search_step(search, &steps.items[i], steps.count - 1 - i);
        if (steps.items[i].kind == STEP_INVERSE)
            search_steps(search, steps.items[i].inverse);
    }
}

static bool are_used_only_in(Search *search, Steps steps, Stretch stretch) {
    for (size_t i = 0; i < steps.count; i++) {
        const Step *step = &steps.items[i];
        Stretch used = uses_of(search, step_key(step))->stretch;
        for (size_t side = 0; side < 2; side++)
            if (used.end[side] &&
                (used.begin[side] < stretch.begin[side] || used.end[side] > stretch.end[side]))
                return false;
        if (step->kind == STEP_INVERSE && !are_used_only_in(search, step->inverse, stretch))
            return false;
    }
    return true;
}

static void search_habits(Search *search, Stretch stretch) {
    for (size_t side = 0; side < 2; side++)
        for (size_t i = stretch.begin[side]; i < stretch.end[side]; i++)
            if (!are_used_only_in(search, search->trials->routes[side].items[i].link->steps,
                                  stretch))
                return;
    for (size_t i = 0; i < COUNT_OF(step_tables); i++)
        for (const StepMistake *mistake = step_tables[i]; mistake->undo; mistake++)
            if (mistake->reach == REACH_HABIT && may_go_on(search))
                try_step_mistake(search, (StepChange){.mistake = mistake}, stretch);
}

typedef struct {
    const Link *written;
    Link corrected;
} LinkCorrection;

static const Link *correct_a_link(void *context, const Link *link) {
    LinkCorrection *correction = context;
    return link == correction->written ? &correction->corrected : NULL;
}

static void try_link_mistake(Search *search, const LinkMistake *mistake, const Link *link) {
    Trials *trials = search->trials;
    Stretch stretch = uses_of(search, link_key(link))->stretch;
    size_t variants = mistake->variants(link);
    for (size_t variant = 0; variant < variants && xf_spend(trials, link->steps.count / 4);
         variant++) {
        xf_arena_clear(search->scratch);
        Attempt attempt = {trials->program, search->scratch, variant, 0, false};
        LinkCorrection correction = {link, *link};
        correction.corrected.steps = xf_copy_steps(search->scratch, link->steps);
        if (!mistake->undo(&attempt, &correction.corrected))
            continue;
        double miss = xf_miss_with(trials, search->scratch, stretch, correct_a_link, &correction);
        if (explains(search, miss)) {
            attempt.arena = trials->arena;
            Advice advice = mistake->advise(&attempt, link, &correction.corrected);
            add_finding(search, (Finding){advice, mistake->odds, miss, 1, 0}, link->span);
            return;
        }
    }
}

static void search_link(Search *search, const Link *link) {
    Uses *uses = uses_of(search, link_key(link));
    if (uses->searched)
        return;
    uses->searched = true;
    for (const LinkMistake *mistake = xf_link_mistakes; mistake->undo; mistake++)
        try_link_mistake(search, mistake, link);
    search_steps(search, link->steps);
}

// A habit is a poorer explanation than one slip, so it is looked for only where there is none: in
// each link, and then along each side.
static void search_for_habits(Search *search) {
    Trials *trials = search->trials;
    for (size_t side = 0; side < 2; side++)
        for (size_t i = 0; i < trials->open[side] && search->findings.count == 0; i++) {
            const Link *link = trials->routes[side].items[i].link;
            if (xf_count_steps(link->steps) > 1)
                search_habits(search, uses_of(search, link_key(link))->stretch);
        }
    for (size_t side = 0; side < 2; side++) {
        Stretch whole = {0};
        whole.end[side] = trials->open[side];
        if (trials->open[side] > 1 && search->findings.count == 0)
            search_habits(search, whole);
    }
}

Findings xf_search(Trials *trials) {
    Search search = {.trials = trials, .scratch = xf_scratch_new(trials->arena)};
    for (size_t s = 0; s < trials->evaluation_count; s++)
        search.failure = fmax(search.failure, xf_miss(&trials->program->graph, trials->claim,
                                                      &trials->evaluations[s].sides));
    for (size_t side = 0; side < 2; side++)
        for (size_t i = 0; i < trials->open[side]; i++) {
            const Link *link = trials->routes[side].items[i].link;
            add_use(&search, link_key(link), side, i);
            add_step_uses(&search, link->steps, side, i);
        }
    for (size_t side = 0; side < 2; side++)
        for (size_t i = 0; i < trials->open[side] && may_go_on(&search); i++)
            search_link(&search, trials->routes[side].items[i].link);
    search_for_habits(&search);
    return search.findings;
}
