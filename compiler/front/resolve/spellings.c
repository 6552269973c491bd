// Recording where the parts of a step stand in its text, for corrections to be written in.
#include "front/resolve/steps.h"

// A matrix has the most. A step with more has an error.
enum { MOST_NUMBERS = 32 };

typedef struct {
    Span numbers[MOST_NUMBERS], labels[MOST_NUMBERS];
    size_t count;
    bool labelled;
} Listing;

static void list_items(Listing *listing, const Expr *tuple) {
    for (const Expr *item = tuple->operands.first; item; item = item->next) {
        if (tuple->kind == EXPR_ROWS) {
            list_items(listing, item);
        } else if (listing->count < MOST_NUMBERS) {
            listing->labelled |= item->label.text != NULL;
            listing->labels[listing->count] = item->label.span;
            listing->numbers[listing->count++] = item->span;
        }
    }
}

static void record_values(Arena *arena, const Expr *values, Spelling *spelling) {
    spelling->values = values->span;
    if (values->kind != EXPR_TUPLE && values->kind != EXPR_ROWS)
        return;
    Listing listing = {0};
    list_items(&listing, values);
    spelling->count = listing.count;
    spelling->numbers = xf_copy(arena, listing.numbers, listing.count, sizeof(Span));
    if (listing.labelled)
        spelling->labels = xf_copy(arena, listing.labels, listing.count, sizeof(Span));
}

Spelling *xf_spelling_of(Resolver *resolver, const StepSyntax *syntax) {
    const Expr *values = syntax->a;
    Name unit = syntax->unit;
    if (values && values->kind == EXPR_UNIT && !unit.text) {
        unit = values->name;
        values = values->operands.first;
    }
    Spelling *spelling = NEW(resolver->arena, Spelling);
    *spelling = (Spelling){.word = syntax->word.span,
                           .storage = syntax->storage.span,
                           .unit = unit.span,
                           .shared_unit = unit.text ? xf_unit_named(unit.text) : NULL,
                           .in_list = resolver->horizon != SIZE_MAX};
    if (values)
        record_values(resolver->arena, values, spelling);
    return spelling;
}
