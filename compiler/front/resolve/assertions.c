// `assert ...`, and the tolerances that transforms share with it.
#include "front/resolve/resolver.h"

bool xf_refuse_assertion(Resolver *resolver, Span span, const char *message) {
    xf_error(resolver->diagnostics, span, "bad-assertion", "%s", message);
    return false;
}

static bool refuse_tolerance(Resolver *resolver, Span span) {
    xf_error(resolver->diagnostics, span, "bad-tolerance",
             "a tolerance is a bare number, or a length, an angle or both, as in "
             "`within 2 mm, 0.1 deg`; none is negative");
    return false;
}

bool xf_resolve_tolerance(Resolver *resolver, ExprList within, Tolerance *tolerance) {
    *tolerance = (Tolerance){
        .entry = DEFAULT_TOLERANCE, .length = DEFAULT_TOLERANCE, .angle = DEFAULT_TOLERANCE};
    if (!within.count)
        return true;
    tolerance->span = xf_span_join(within.first->span, within.last->span);
    if (within.count > 2)
        return refuse_tolerance(resolver, tolerance->span);
    if (within.count == 2) // so that a bare 0 stands for whichever the other is not
        tolerance->length = tolerance->angle = 0;

    for (const Expr *expr = within.first; expr; expr = expr->next) {
        Value value;
        if (!xf_evaluate(resolver, expr, &value) || !xf_require_count(resolver, expr, &value, 1))
            return false;
        double size = xf_double(value.at[0]);
        if (size >= 0 && within.count == 1 && xf_has_dimension(&value, A_NUMBER)) {
            tolerance->has_entry = true;
            tolerance->entry = size;
        } else if (value.fits_any) {
            continue;
        } else if (size >= 0 && !tolerance->has_length && xf_has_dimension(&value, A_LENGTH)) {
            tolerance->has_length = true;
            tolerance->length = size;
        } else if (size >= 0 && !tolerance->has_angle && xf_has_dimension(&value, AN_ANGLE)) {
            tolerance->has_angle = true;
            tolerance->angle = size;
        } else {
            return refuse_tolerance(resolver, expr->span);
        }
    }
    if (within.count == 2)
        tolerance->has_length = tolerance->has_angle = true;
    return true;
}

// A block works between the ends of `partner`, or on its own if that is NULL.
static bool resolve_subject(Resolver *resolver, const SubjectSyntax *syntax, const Path *partner,
                            Subject *subject) {
    subject->span = syntax->span;
    if (syntax->names.count)
        return xf_resolve_path(resolver, syntax, &subject->path);
    const Convention *plain = xf_builtin_convention(resolver->program, "right_handed");
    Link *link = NEW(resolver->arena, Link);
    *link = (Link){.kind = LINK_BLOCK,
                   .span = syntax->span,
                   .from = partner ? partner->from : NULL,
                   .to = partner ? partner->to : NULL,
                   .source = partner ? partner->from->convention : plain,
                   .target = partner ? partner->to->convention : plain};
    xf_resolve_block(resolver, link, syntax->block);
    subject->block = link;
    return !link->broken;
}

static bool resolve_handedness(Resolver *resolver, const Statement *statement,
                               Assertion *assertion) {
    const SubjectSyntax *syntax = statement->subject;
    if (syntax->names.count != 1)
        return xf_refuse_assertion(
            resolver, syntax->span,
            "only a frame has a hand; a transform that changes it `is reflecting`");
    if (statement->tolerance.count)
        return xf_refuse_assertion(resolver, assertion->tolerance.span,
                                   "handedness has no tolerance");
    const Frame *frame =
        xf_require_frame(resolver->program, syntax->names.first->name.text, syntax->span);
    if (!frame)
        return false;
    assertion->kind = ASSERT_HANDEDNESS;
    assertion->left_handed = xf_is_word(statement->word, "left_handed");
    assertion->subject = (Subject){syntax->span, .path = {syntax->span, frame, frame, NULL, 0}};
    return frame->convention->kind == CONVENTION_SPACE ||
           xf_refuse_assertion(resolver, syntax->span,
                               "only a space frame has a hand, not a clip or image one");
}

static bool resolve_is(Resolver *resolver, const Statement *statement, Assertion *assertion) {
    const char *choices[CLASS_COUNT + 3] = {[CLASS_COUNT] = "left_handed", "right_handed"};
    for (Class which = CLASS_IDENTITY; which < CLASS_COUNT; which++)
        choices[which] = xf_class_name(which);
    Name word = statement->word;
    int choice = xf_choose(resolver, word.text, word.span, "a class", choices);
    assertion->negated = statement->detail.text != NULL;
    if (choice < 0)
        return false;
    if (choice >= CLASS_COUNT)
        return resolve_handedness(resolver, statement, assertion);
    assertion->kind = ASSERT_CLASS;
    assertion->expected_class = (Class)choice;
    return resolve_subject(resolver, statement->subject, NULL, &assertion->subject);
}

static bool resolve_maps(Resolver *resolver, const Statement *statement, Assertion *assertion) {
    static const char *const kinds[] = {"point", "direction", "normal", NULL};
    Name word = statement->word;
    int mapped = statement->value
                     ? xf_choose(resolver, word.text, word.span, "what is mapped", kinds)
                     : MAPS_POINT;
    if (!resolve_subject(resolver, statement->subject, NULL, &assertion->subject) || mapped < 0)
        return false;
    assertion->kind = ASSERT_MAPS;
    assertion->mapped = (Mapped)mapped;
    assertion->mapped_span = word.span;
    return xf_resolve_examples(resolver, statement, assertion);
}

static bool resolve_equals(Resolver *resolver, const Statement *statement, Assertion *assertion) {
    assertion->kind = ASSERT_EQUAL;
    // A path goes first, as a block takes its ends from it.
    bool swap = !statement->subject->names.count && statement->other->names.count;
    Subject *first = swap ? &assertion->other : &assertion->subject;
    Subject *second = swap ? &assertion->subject : &assertion->other;
    return resolve_subject(resolver, swap ? statement->other : statement->subject, NULL, first) &&
           resolve_subject(resolver, swap ? statement->subject : statement->other,
                           first->block ? NULL : &first->path, second);
}

void xf_resolve_assertion(Resolver *resolver, const Statement *statement) {
    Assertion *assertion = NEW(resolver->arena, Assertion);
    assertion->span = statement->span;
    bool sound = xf_resolve_tolerance(resolver, statement->tolerance, &assertion->tolerance);
    if (statement->kind == STATEMENT_IS)
        sound = resolve_is(resolver, statement, assertion) && sound;
    else if (statement->kind == STATEMENT_MAPS)
        sound = resolve_maps(resolver, statement, assertion) && sound;
    else
        sound = resolve_equals(resolver, statement, assertion) && sound;
    if (sound)
        APPEND(resolver->arena, resolver->program->assertions, assertion);
}
