#include "middle/verify/diagnosis/suspects.h"

#include <math.h>
#include <string.h>

enum { EFFORT_OF_LISTING_CONVENTIONS = 40 };

// A link, a frame or a step's text. It has no padding, as it is a table's key.
typedef struct {
    uint64_t owner, offset, kind;
} Key;

typedef struct {
    Key key;
    Stretch stretch; // from its first use to its last
    double trust;    // of a frame: the least of its links'
    bool listed;
    Key next; // the step that followed it then
} Uses;

typedef struct {
    Trials *trials;
    SlipVisitor *visit;
    void *context;
    bool stopped;
    Table uses;
} Listing;

static const StepMistake *const step_tables[] = {xf_form_mistakes, xf_value_mistakes,
                                                 xf_camera_mistakes, xf_lens_mistakes};

static Key key_of(const void *link_or_frame) {
    return (Key){(uintptr_t)link_or_frame, 0, 0};
}

static Key step_key(const Step *step) {
    return step->spelling ? (Key){(uintptr_t)step->span.source, step->span.offset, step->kind}
                          : key_of(step);
}

// A person suspects pasted numbers first, and the newcomer that is being checked before the rig.
// What someone has measured and put into words comes last.
static double trust_in(const Link *link, bool worded) {
    double trust = link->kind == LINK_PLACEMENT             ? 0.9
                   : link->loop || link->kind == LINK_BLOCK ? 0
                                                            : 0.3;
    return trust + (worded ? 1.3 : 0);
}

static double trust_in_link(const Link *link) {
    return trust_in(link, !xf_has_pasted_numbers(link->steps));
}

static Uses *uses_of(Listing *listing, Key key) {
    Uses *uses = xf_table_find(&listing->uses, &key, sizeof key);
    if (!uses) {
        uses = NEW(listing->trials->arena, Uses);
        *uses = (Uses){.key = key, .trust = INFINITY};
        xf_table_insert(listing->trials->arena, &listing->uses, &uses->key, sizeof key, uses);
    }
    return uses;
}

static Uses *add_use(Listing *listing, Key key, size_t side, size_t hop) {
    Uses *uses = uses_of(listing, key);
    if (uses->stretch.end[side] == 0)
        uses->stretch.begin[side] = hop;
    uses->stretch.end[side] = hop + 1;
    return uses;
}

static void add_step_uses(Listing *listing, Steps steps, size_t side, size_t hop) {
    for (size_t i = 0; i < steps.count; i++) {
        add_use(listing, step_key(&steps.items[i]), side, hop);
        for (size_t k = 0; k < xf_inner_blocks(&steps.items[i]).count; k++)
            add_step_uses(listing, xf_inner_blocks(&steps.items[i]).items[k], side, hop);
    }
}

static Listing start_listing(Trials *trials, SlipVisitor *visit, void *context) {
    Listing listing = {trials, visit, context, .stopped = false};
    for (size_t side = 0; side < 2; side++)
        for (size_t i = 0; i < trials->rows[side].open; i++) {
            const Link *link = trials->rows[side].route.items[i].link;
            add_use(&listing, key_of(link), side, i);
            add_step_uses(&listing, link->steps, side, i);
            for (int end = 0; end < 2 && link->from; end++) {
                Uses *frame = add_use(&listing, key_of(end ? link->to : link->from), side, i);
                frame->trust = fmin(frame->trust, trust_in_link(link));
            }
        }
    return listing;
}

static void offer(Listing *listing, Slip slip, size_t variants) {
    for (; slip.variant < variants && !listing->stopped; slip.variant++)
        listing->stopped = !listing->visit(listing->context, &slip);
}

static void list_in_step(Listing *listing, const Link *link, const Step *step, size_t following) {
    Uses *uses = uses_of(listing, step_key(step));
    Key next = following ? step_key(step + 1) : (Key){0};
    bool new_pair = !uses->listed || memcmp(&next, &uses->next, sizeof next) != 0;
    double trust = trust_in(link, xf_is_worded(step));
    for (size_t i = 0; i < COUNT_OF(step_tables); i++)
        for (const StepMistake *mistake = step_tables[i]; mistake->undo; mistake++)
            if ((mistake->kinds & 1U << step->kind) &&
                (mistake->reach == REACH_PAIR ? new_pair && following : !uses->listed))
                offer(listing,
                      (Slip){mistake, .link = link, .step = step, .following = following,
                             .stretch = uses->stretch, .doubt = mistake->doubt + trust},
                      mistake->variants);
    uses->listed = true;
    uses->next = next;
}

static void list_in_steps(Listing *listing, const Link *link, Steps steps) {
    for (size_t i = 0; i < steps.count && !listing->stopped; i++) {
        list_in_step(listing, link, &steps.items[i], steps.count - 1 - i);
        for (size_t k = 0; k < xf_inner_blocks(&steps.items[i]).count; k++)
            list_in_steps(listing, link, xf_inner_blocks(&steps.items[i]).items[k]);
    }
}

static void list_in_link(Listing *listing, const Link *link, const LinkMistake *table) {
    Stretch stretch = uses_of(listing, key_of(link))->stretch;
    for (const LinkMistake *mistake = table; mistake->undo; mistake++)
        offer(listing,
              (Slip){.in_link = mistake,
                     .link = link,
                     .stretch = stretch,
                     .doubt = mistake->doubt + trust_in_link(link)},
              mistake->variants(link));
}

static void list_in_frame(Listing *listing, const Frame *frame) {
    Trials *trials = listing->trials;
    Uses *uses = uses_of(listing, key_of(frame));
    if (uses->listed || !frame->convention_span.source ||
        !xf_spend(trials, EFFORT_OF_LISTING_CONVENTIONS))
        return;
    uses->listed = true;
    // Its convention is only as doubtful as the numbers that are read in it.
    double trust = 1.5 * uses->trust;
    Alternatives others = xf_other_conventions(trials->arena, trials->program, frame);
    for (size_t i = 0; i < others.count; i++)
        offer(listing,
              (Slip){.in_frame = frame,
                     .convention = others.items[i].convention,
                     .stretch = uses->stretch,
                     .doubt = others.items[i].doubt + trust},
              1);
}

// Each link once, though it may be on both sides.
static void for_each_link(Listing *listing, void (*list)(Listing *listing, const Link *link)) {
    for (size_t side = 0; side < 2; side++)
        for (size_t i = 0; i < listing->trials->rows[side].open && !listing->stopped; i++) {
            const Link *link = listing->trials->rows[side].route.items[i].link;
            if (side == 0 || !uses_of(listing, key_of(link))->stretch.end[0])
                list(listing, link);
        }
}

static void list_numbers(Listing *listing, const Link *link) {
    list_in_link(listing, link, xf_link_mistakes);
    list_in_steps(listing, link, link->steps);
}

static void list_axes(Listing *listing, const Link *link) {
    if (!link->from)
        return;
    list_in_frame(listing, link->from);
    list_in_frame(listing, link->to);
    list_in_link(listing, link, xf_axis_mistakes);
}

// The axes have the most variants, so on a long route they wait until all the rest is tried.
void xf_list_slips(Trials *trials, SlipVisitor *visit, void *context) {
    Listing listing = start_listing(trials, visit, context);
    for_each_link(&listing, list_numbers);
    for_each_link(&listing, list_axes);
}

static bool are_used_only_in(Listing *listing, Steps steps, Stretch stretch) {
    for (size_t i = 0; i < steps.count; i++) {
        const Step *step = &steps.items[i];
        Stretch used = uses_of(listing, step_key(step))->stretch;
        for (size_t side = 0; side < 2; side++)
            if (used.end[side] &&
                (used.begin[side] < stretch.begin[side] || used.end[side] > stretch.end[side]))
                return false;
        for (size_t k = 0; k < xf_inner_blocks(step).count; k++)
            if (!are_used_only_in(listing, xf_inner_blocks(step).items[k], stretch))
                return false;
    }
    return true;
}

static void list_habits(Listing *listing, const Link *link, Stretch stretch, double trust) {
    for (size_t side = 0; side < 2; side++)
        for (size_t i = stretch.begin[side]; i < stretch.end[side]; i++)
            if (!are_used_only_in(listing, listing->trials->rows[side].route.items[i].link->steps,
                                  stretch))
                return;
    for (size_t i = 0; i < COUNT_OF(step_tables); i++)
        for (const StepMistake *mistake = step_tables[i]; mistake->undo; mistake++)
            if (mistake->reach == REACH_HABIT)
                offer(listing,
                      (Slip){mistake, .link = link, .stretch = stretch,
                             .doubt = mistake->doubt + trust + 0.5},
                      mistake->variants);
}

static void list_habits_of_link(Listing *listing, const Link *link) {
    if (xf_count_steps(link->steps) > 1)
        list_habits(listing, link, uses_of(listing, key_of(link))->stretch, trust_in_link(link));
}

void xf_list_habits(Trials *trials, SlipVisitor *visit, void *context) {
    Listing listing = start_listing(trials, visit, context);
    for_each_link(&listing, list_habits_of_link);
    for (size_t side = 0; side < 2; side++) {
        Stretch whole = {0};
        whole.end[side] = trials->rows[side].open;
        if (whole.end[side] > 1)
            list_habits(&listing, NULL, whole, 1);
    }
}
