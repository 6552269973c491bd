// Words that have a meaning only where they stand: choices, axes and directions.
#include <string.h>

#include "core/model/synonyms.h"
#include "front/resolve/resolver.h"

const char *xf_word_of(const Expr *expr) {
    return expr && expr->kind == EXPR_NAME && !expr->name.quoted ? expr->name.text : NULL;
}

bool xf_is_word(Name name, const char *word) {
    return name.text && !name.quoted && strcmp(name.text, word) == 0;
}

int xf_choose(Resolver *resolver, const char *word, Span span, const char *what,
              const char *const choices[]) {
    size_t count = 0;
    for (; choices[count]; count++)
        if (word && strcmp(word, choices[count]) == 0)
            return (int)count;

    Text list = {.arena = resolver->arena};
    Suggestion suggestion = xf_suggestion_for(word ? word : "");
    for (size_t i = 0; i < count; i++) {
        xf_put_separator(&list, i, count, "or");
        xf_print(&list, "`%s`", choices[i]);
        xf_consider(&suggestion, choices[i]);
    }
    const char *found = word ? xf_format(resolver->arena, ", but found `%s`", word) : "";
    Diagnostic *error =
        xf_error(resolver->diagnostics, span, "unknown-word", "expected %s%s", what, found);
    if (!xf_note_suggestion(error, &suggestion))
        xf_note(error, NOWHERE, "write %s", xf_string(&list));
    return -1;
}

static int axis_index(const char *word) {
    return word[0] >= 'x' && word[0] <= 'z' && !word[1] ? word[0] - 'x' : -1;
}

bool xf_is_axis_word(const Expr *expr) {
    while (expr->kind == EXPR_NEGATE)
        expr = expr->operands.first;
    const char *word = xf_word_of(expr);
    return word && (axis_index(word) >= 0 || xf_direction_named(word) != DIRECTION_NONE);
}

bool xf_require_axes(Resolver *resolver, const Convention *convention, Span span) {
    if (!convention->axes_option)
        return true;
    const char *frame = xf_spell_name(resolver->arena, convention->axes_option);
    Diagnostic *error =
        xf_error(resolver->diagnostics, span, "no-axes",
                 "this needs to know which way the axes of `%s` point, and its file does not say",
                 convention->axes_option);
    xf_note(error, NOWHERE, "name its convention in the import, as in `(%s: flu)`", frame);
    return false;
}

static void report_foreign_word(Resolver *resolver, const Vocabulary *vocabulary, Name word) {
    const Convention *convention = vocabulary->convention;
    if (vocabulary->axes_only) {
        xf_error(resolver->diagnostics, word.span, "foreign-word",
                 "a block on its own has no frame to give `%s` a meaning: write x, y or z",
                 word.text);
        return;
    }
    Diagnostic *error =
        xf_error(resolver->diagnostics, word.span, "foreign-word",
                 "`%s` has no meaning in the convention `%s` (%s)", word.text, convention->name,
                 xf_describe_convention(resolver->arena, convention));
    xf_note(error, NOWHERE, "write x, y or z%s",
            convention->kind != CONVENTION_SPACE ? ""
            : convention->compass                ? ", or east, west, north, south, up or down"
                                                 : ", or right, left, forward, back, up or down");
}

bool xf_resolve_axis_word(Resolver *resolver, const Vocabulary *vocabulary, const Expr *expr,
                          Vector *vector) {
    bool negated = false;
    for (; expr->kind == EXPR_NEGATE; expr = expr->operands.first)
        negated = !negated;
    int index = axis_index(expr->name.text);
    Direction facing = vocabulary->any_word ? DIRECTION_NORTH : vocabulary->facing;
    if (index >= 0) {
        *vector = xf_vector(index == 0, index == 1, index == 2);
    } else if (!xf_require_axes(resolver, vocabulary->convention, expr->span)) {
        return false;
    } else if (vocabulary->axes_only ||
               !xf_direction_vector(vocabulary->convention, xf_direction_named(expr->name.text),
                                    facing, vector)) {
        report_foreign_word(resolver, vocabulary, expr->name);
        return false;
    }
    if (negated)
        *vector = xf_vector_neg(*vector);
    return true;
}

bool xf_resolve_facing(Resolver *resolver, const Convention *from, const Convention *to,
                       Name facing, Span span, Direction *direction) {
    static const char *const headings[] = {"north", "east", "south", "west", NULL};
    bool needed = from->compass != to->compass;
    *direction = DIRECTION_NONE;
    if (!xf_require_axes(resolver, from, span) || !xf_require_axes(resolver, to, span))
        return false;
    if (needed && !facing.text) {
        Diagnostic *error = xf_error(
            resolver->diagnostics, span, "missing-facing",
            "`%s` goes by the compass and `%s` does not, so say which way its forward is facing",
            (from->compass ? from : to)->name, (from->compass ? to : from)->name);
        xf_note(error, NOWHERE,
                "add `%sfacing east` (zero yaw in ROS), `%sfacing north` (in aerospace), or south "
                "or west",
                span.source ? "" : "--", span.source ? "" : "--");
        return false;
    }
    if (!facing.text)
        return true;
    if (!needed) {
        xf_error(resolver->diagnostics, facing.span, "needless-facing",
                 "`facing` joins body words to compass words, and %s `%s` %s `%s` %s compass "
                 "words: remove it",
                 from->compass ? "both" : "neither", from->name, from->compass ? "and" : "nor",
                 to->name, from->compass ? "use" : "uses");
        return false;
    }
    *direction = xf_direction_named(facing.text);
    return xf_choose(resolver, facing.text, facing.span, "a compass direction", headings) >= 0;
}
