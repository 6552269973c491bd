#include "middle/verify/diagnosis/proof.h"

#include <string.h>

#include "front/resolve/resolve.h"
#include "middle/verify/diagnosis/edits.h"
#include "middle/verify/mistakes/alter.h"

// Cost is counted as the effort of a search is. A program of any size gets a few proofs.
enum {
    ALLOWANCE = 400000,
    FEWEST_PROOFS = 2,
    COST_OF_THE_BUILT_INS = 200,
    BYTES_FOR_ONE_COST = 16,
    COST_OF_A_DIAGNOSTIC = 8,
    COST_OF_A_PARAM_STEP = 8,
};

static const char *key_of(Arena *arena, const Diagnostic *diagnostic, Edits edits) {
    const Source *source = diagnostic->span.source;
    if (!source)
        return xf_format(arena, "%s %s", diagnostic->code, diagnostic->message);
    return xf_format(arena, "%s %u %s", diagnostic->code,
                     xf_offset_before(edits, source->name, diagnostic->span.offset), source->name);
}

Prover xf_new_prover(Arena *arena, const Program *program, Checks *checks, size_t work) {
    Prover prover = {program, checks, .cost = COST_OF_THE_BUILT_INS + COST_OF_A_PARAM_STEP * work};
    for (size_t i = 0; i < program->sources.count; i++)
        prover.cost += program->sources.items[i]->length / BYTES_FOR_ONE_COST;
    for (size_t i = 0; i < program->links.count; i++)
        prover.cost += xf_count_steps(program->links.items[i]->steps);
    for (size_t i = 0; i < program->assertions.count; i++) {
        const Assertion *assertion = program->assertions.items[i];
        const Link *blocks[] = {assertion->subject.block, assertion->other.block};
        for (size_t side = 0; side < 2; side++)
            prover.cost += blocks[side] ? xf_count_steps(blocks[side]->steps) : 1;
    }
    for (size_t i = 0; i < program->diagnostics.all.count; i++) {
        Diagnostic *diagnostic = program->diagnostics.all.items[i];
        xf_table_set(arena, &prover.known, key_of(arena, diagnostic, (Edits){0}), diagnostic);
        prover.cost += COST_OF_A_DIAGNOSTIC;
    }
    prover.allowance =
        FEWEST_PROOFS * prover.cost > ALLOWANCE ? FEWEST_PROOFS * prover.cost : ALLOWANCE;
    return prover;
}

static const Program *read_edited(const Prover *prover, Arena *arena, Edits edits) {
    LIST(const Source *) changed = {0};
    for (size_t i = 0; i < edits.count; i++) {
        const Source *source = edits.items[i].span.source;
        if (i > 0 && strcmp(source->name, edits.items[i - 1].span.source->name) == 0)
            continue;
        const char *text =
            xf_edited_text(arena, (Span){source, 0, (uint32_t)source->length}, edits);
        APPEND(arena, changed, xf_source_from_bytes(arena, source->name, text, strlen(text)));
    }
    Program *edited = xf_program_new(arena);
    xf_resolve_again(edited, prover->program, changed.items, changed.count);
    prover->checks(edited);
    return edited;
}

Proof xf_prove(Prover *prover, Arena *arena, Edits edits) {
    const Program *program = prover->program;
    if (!xf_can_prove(prover))
        return (Proof){0};
    prover->allowance -= prover->cost;
    Arena *scratch = xf_scratch_new(arena);
    const Program *edited = read_edited(prover, scratch, edits);
    Proof proof = {.safe = edited->tally.assertions >= program->tally.assertions &&
                           edited->tally.loops >= program->tally.loops};
    Table remaining = {0};
    for (size_t i = 0; proof.safe && i < edited->diagnostics.all.count; i++) {
        const char *key = key_of(scratch, edited->diagnostics.all.items[i], edits);
        Diagnostic *known = xf_table_get(&prover->known, key);
        xf_table_set(scratch, &remaining, key, known);
        proof.safe = known != NULL;
    }
    for (size_t i = 0; proof.safe && i < program->diagnostics.all.count; i++) {
        Diagnostic *diagnostic = program->diagnostics.all.items[i];
        if (!xf_table_get(&remaining, key_of(scratch, diagnostic, (Edits){0})))
            APPEND(arena, proof.gone, diagnostic);
    }
    xf_scratch_free(scratch);
    return proof;
}

bool xf_is_gone(const Proof *proof, const Diagnostic *diagnostic) {
    for (size_t i = 0; i < proof->gone.count; i++)
        if (proof->gone.items[i] == diagnostic)
            return true;
    return false;
}
