// Blocks of steps: spelling out `use`, and knowing which convention each step works in.
//
// What a step means depends on where it stands, so a step list keeps its syntax and is resolved
// at each use. It is also resolved once on its own, for the errors that any use would have.
#include "core/steps/steps.h"
#include "front/resolve/steps.h"

// What must be known of a block before its first step is resolved, with each `use` spelt out.
typedef struct {
    size_t depth;
    uint64_t size, bytes;
    uint64_t used_params; // how often the lists that it uses name a param
    uint64_t matrices;    // outside `inverse`
    bool crosses;         // it has a convert or a projection
} Outline;

typedef struct {
    Block block;
    Outline outline;
    size_t horizon;
} StepList;

static bool resolve_steps(Site *site, Block block, Steps *steps);

static const StepList *find_list(const Resolver *resolver, Name name) {
    const Symbol *symbol = xf_look_up(resolver->program, SYMBOL_STEPS, name.text);
    return symbol ? symbol->meaning : NULL;
}

// `levels` is 1 for a part that is a step of the whole, and 0 for one that stands beside it.
static void add_part(Outline *whole, Outline part, size_t levels) {
    whole->size += part.size + levels;
    whole->bytes += part.bytes;
    whole->used_params += part.used_params;
    whole->depth = part.depth + levels < whole->depth ? whole->depth : part.depth + levels;
    whole->matrices += part.matrices;
    whole->crosses |= part.crosses;
}

// No sum of these overflows: a list is only kept if it is within the limits, and a file holds far
// fewer than 2^32 uses of it.
static Outline outline_of(const Resolver *resolver, Block block) {
    Outline whole = {.depth = 1};
    for (const StepSyntax *step = block.first; step; step = step->next) {
        Outline part = {.bytes = step->span.length,
                        .matrices = step->kind == SYNTAX_MATRIX,
                        .crosses = step->kind == SYNTAX_CONVERT || step->kind == SYNTAX_PROJECTION};
        const StepList *list = step->kind == SYNTAX_USE ? find_list(resolver, step->word) : NULL;
        if (list) {
            part = list->outline;
        } else if (step->kind == SYNTAX_INVERSE) {
            part = outline_of(resolver, step->block);
            part.matrices = 0;
        } else if (step->kind == SYNTAX_INTERPOLATE) {
            part = outline_of(resolver, step->block);
            add_part(&part, outline_of(resolver, step->end), 0);
            part.bytes += step->a->span.length;
            part.matrices = 0;
            part.crosses = false;
        }
        add_part(&whole, part, 1);
    }
    return whole;
}

// How many steps stand at the block's own level.
static size_t count_steps(const Site *site, Block block) {
    size_t count = 0;
    for (const StepSyntax *step = block.first; step; step = step->next) {
        const StepList *list =
            step->kind == SYNTAX_USE && site->link ? find_list(site->resolver, step->word) : NULL;
        count += list ? count_steps(site, list->block) : 1;
    }
    return count;
}

static bool resolve_block(Site *site, Block block, Steps *steps) {
    *steps = (Steps){NEW_ARRAY(site->resolver->arena, Step, count_steps(site, block)), 0};
    return resolve_steps(site, block, steps);
}

bool xf_refuse_step(const Site *site, Span span, const char *format, ...) {
    Text message = {.arena = site->resolver->arena};
    va_list args;
    va_start(args, format);
    xf_vprint(&message, format, args);
    va_end(args);
    xf_error(site->resolver->diagnostics, span, "bad-step", "%s", xf_string(&message));
    return false;
}

bool xf_cross_over(Site *site, Step *step) {
    if (!site->link->from)
        return xf_refuse_step(site, step->span,
                              "this needs a frame at each end: compare the block with a path");
    if (site->link->kind == LINK_PLACEMENT)
        return xf_refuse_step(site, step->span,
                              "a placement changes convention by itself: `convert` and the "
                              "projections belong in a `transform`");
    if (!site->target)
        return xf_refuse_step(site, step->span,
                              "an earlier step has already gone over to `%s`, and only one can",
                              site->words.convention->name);
    step->target = site->words.convention = site->target;
    site->target = NULL;
    return true;
}

// A block that crosses over is written for the way back: its inverse is what leads to the target.
static bool resolve_inverse(Site *site, const StepSyntax *syntax, Step *step) {
    step->kind = STEP_INVERSE;
    Site inside = {site->resolver, site->link, site->words, .inverted = true,
                   .interpolations = site->interpolations};
    if (site->link && outline_of(site->resolver, syntax->block).crosses) {
        if (!xf_cross_over(site, step))
            return false;
        inside.words.convention = step->target;
        inside.target = step->working;
    }
    return resolve_block(&inside, syntax->block, &step->inverse);
}

bool xf_resolve_motion(const Site *site, Block block, Steps *steps) {
    if (outline_of(site->resolver, block).crosses)
        return xf_refuse_step(site, block.span,
                              "`interpolate` moves within one convention: put `convert` or the "
                              "projection before or after it");
    Site inside = {site->resolver, site->link, site->words, .moved = site->moved,
                   .interpolations = site->interpolations + 1};
    return resolve_block(&inside, block, steps);
}

static StepResolver *const resolvers[SYNTAX_KIND_COUNT] = {
    [SYNTAX_TRANSLATE] = xf_resolve_translate,
    [SYNTAX_ROTATE] = xf_resolve_rotate,
    [SYNTAX_TURN] = xf_resolve_turn,
    [SYNTAX_EULER] = xf_resolve_euler,
    [SYNTAX_QUATERNION] = xf_resolve_quaternion,
    [SYNTAX_ROTVEC] = xf_resolve_rotvec,
    [SYNTAX_SCALE] = xf_resolve_scale,
    [SYNTAX_REFLECT] = xf_resolve_reflect,
    [SYNTAX_BASIS] = xf_resolve_basis,
    [SYNTAX_MATRIX] = xf_resolve_matrix,
    [SYNTAX_LOOK] = xf_resolve_look,
    [SYNTAX_INVERSE] = resolve_inverse,
    [SYNTAX_INTERPOLATE] = xf_resolve_interpolate,
    [SYNTAX_CONVERT] = xf_resolve_convert,
    [SYNTAX_PROJECTION] = xf_resolve_projection,
    [SYNTAX_CROP] = xf_resolve_crop,
};

// Kept out of line, so that its matrix is not on the stack at every level of nesting.
__attribute__((noinline)) static bool can_be_inverted(Site *site, const Step *step) {
    Transform inverse;
    if (xf_inner_blocks(step).count || step->kind == STEP_LENS ||
        xf_fold_step(site->resolver->graph, step, BACKWARDS, &inverse))
        return true;
    xf_error(site->resolver->diagnostics, step->span, "not-invertible",
             "this step flattens space, so the `inverse` around it cannot invert it");
    return false;
}

static bool resolve_use(Site *site, const StepSyntax *syntax, Steps *steps) {
    Resolver *resolver = site->resolver;
    const StepList *list = find_list(resolver, syntax->word);
    if (!list)
        xf_report_unknown(resolver->program, SYMBOL_STEPS, syntax->word.text, syntax->word.span);
    if (!list || !site->link)
        return list != NULL;

    size_t horizon = resolver->horizon;
    size_t reported = resolver->diagnostics->all.count;
    resolver->horizon = list->horizon;
    bool sound = resolve_steps(site, list->block, steps);
    resolver->horizon = horizon;
    for (size_t i = reported; i < resolver->diagnostics->all.count && horizon == SIZE_MAX; i++)
        xf_note(resolver->diagnostics->all.items[i], syntax->span, "the steps are used here");
    return sound;
}

static bool resolve_steps(Site *site, Block block, Steps *steps) {
    bool sound = true;
    for (const StepSyntax *syntax = block.first; syntax; syntax = syntax->next) {
        if (syntax->kind == SYNTAX_USE) {
            if (!resolve_use(site, syntax, steps))
                return false; // the rest might use it a million times more
            continue;
        }
        Step *step = &steps->items[steps->count++];
        step->span = syntax->span;
        step->spelling = site->spelling = xf_spelling_of(site->resolver, syntax);
        step->working = site->words.convention;
        sound = resolvers[syntax->kind](site, syntax, step) &&
                (!site->inverted || !site->link || can_be_inverted(site, step)) && sound;
        site->moved |= syntax->kind != SYNTAX_SCALE;
    }
    return sound;
}

static bool is_within_limits(Resolver *resolver, Outline outline, Span span) {
    if (outline.depth > NESTING_LIMIT)
        xf_error(resolver->diagnostics, span, "limit",
                 "these steps are nested more than %d deep, which is the limit", NESTING_LIMIT);
    else if (resolver->step_count + outline.size > STEP_LIMIT)
        xf_error(resolver->diagnostics, span, "limit",
                 "with every `use` spelt out, this makes more than %d steps, which is the limit",
                 STEP_LIMIT);
    else if (resolver->step_bytes + outline.bytes > (uint64_t)SOURCE_LIMIT_MIB << 20)
        xf_error(
            resolver->diagnostics, span, "limit",
            "with every `use` spelt out, this makes more than %d MiB of steps, which is the limit",
            SOURCE_LIMIT_MIB);
    else if (outline.used_params > USED_PARAM_LIMIT)
        xf_error(resolver->diagnostics, span, "limit",
                 "the step lists that this uses name params more than %d times in all, which is "
                 "the limit",
                 USED_PARAM_LIMIT);
    else
        return true;
    return false;
}

void xf_resolve_block(Resolver *resolver, Link *link, Block block) {
    Outline outline = outline_of(resolver, block);
    link->block_span = block.span;
    if (!is_within_limits(resolver, outline, link->span)) {
        link->broken = true;
        return;
    }
    resolver->step_count += outline.size;
    resolver->step_bytes += outline.bytes;

    Site site = {resolver,
                 link,
                 {link->target, link->facing, .axes_only = !link->from},
                 .target = link->target};
    // Out of space, with no other step to do it, a matrix is the projection.
    if (!outline.crosses && link->source->kind == CONVENTION_SPACE &&
        link->target->kind != CONVENTION_SPACE)
        site.matrices_left = (size_t)outline.matrices;
    if (link->kind != LINK_PLACEMENT && (outline.crosses || site.matrices_left))
        site.words.convention = link->source;

    resolver->mentions = &link->params;
    link->broken |= !resolve_block(&site, block, &link->steps);
    resolver->mentions = NULL;
}

void xf_resolve_step_list(Resolver *resolver, const Statement *statement) {
    Program *program = resolver->program;
    Name name = statement->name;
    StepList list = {statement->block, outline_of(resolver, statement->block),
                     program->names->count};
    const Convention *any = xf_builtin_convention(program, "right_handed");
    Site site = {resolver, .words = {any, .any_word = true}};
    Steps unused;
    ParamList mentions = {0};
    resolver->mentions = &mentions;
    bool sound = is_within_limits(resolver, list.outline, statement->span) &&
                 resolve_block(&site, list.block, &unused);
    resolver->mentions = NULL;
    if (!sound) {
        xf_lose_name(program, name.text);
        return;
    }
    list.outline.used_params += mentions.count;
    Symbol *symbol = xf_declare(program, SYMBOL_STEPS, name.text, name.span);
    if (symbol)
        symbol->meaning = xf_copy(resolver->arena, &list, 1, sizeof list);
}
