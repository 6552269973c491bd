// Frames, what joins them, and the paths between them.
#include "front/resolve/resolver.h"

static const Frame *require_frame(Resolver *resolver, Name name) {
    return xf_require_frame(resolver->program, name.text, name.span);
}

static Link *new_link(Resolver *resolver, LinkKind kind, Span span, const Frame *from,
                      const Frame *to) {
    Link *link = NEW(resolver->arena, Link);
    *link = (Link){kind, span, from, to, .source = from->convention, .target = to->convention};
    xf_declare_link(resolver->program, link);
    return link;
}

static bool can_be_placed(Resolver *resolver, const Link *link) {
    if (link->source->kind == link->target->kind)
        return true;
    Diagnostic *error =
        xf_error(resolver->diagnostics, link->span, "different-kinds",
                 "`%s` has %s coordinates and `%s` has %s coordinates, so one cannot be placed in "
                 "the other",
                 link->from->name, xf_convention_kind_name(link->source->kind), link->to->name,
                 xf_convention_kind_name(link->target->kind));
    xf_note(error, NOWHERE,
            "a projection joins them: a `transform` with `pinhole` for an image, or with "
            "`perspective` for clip space");
    return false;
}

void xf_place(Resolver *resolver, Frame *child, const Frame *parent, const Statement *statement) {
    Link *link = new_link(resolver, LINK_PLACEMENT, statement->span, child, parent);
    link->facing_span = statement->detail.span;
    link->broken = !can_be_placed(resolver, link) ||
                   !xf_resolve_facing(resolver, link->source, link->target, statement->detail,
                                      statement->span, &link->facing);
    if (!link->broken)
        xf_resolve_block(resolver, link, statement->block);
    if (!link->broken && link->source->kind == CONVENTION_IMAGE)
        xf_fit_picture(resolver, link, child, statement->value);
}

static bool can_have_size(Resolver *resolver, const Convention *convention, const Expr *size) {
    if (convention->kind == CONVENTION_IMAGE)
        return true;
    Diagnostic *error = xf_error(resolver->diagnostics, size->span, "bad-size",
                                 "only an image frame has a size, and `%s` is a %s convention",
                                 convention->name, xf_convention_kind_name(convention->kind));
    xf_note(error, NOWHERE,
            "a camera and its picture are two frames: give the size to one such as "
            "`frame image : opencv_image`");
    return false;
}

// NULL if it has an error.
static Frame *declare_frame(Resolver *resolver, const Statement *statement) {
    Program *program = resolver->program;
    Name name = statement->name;
    const Expr *size = statement->value;
    const Convention *convention =
        xf_require_convention(program, statement->word.text, statement->word.span);
    size_t width = 0;
    size_t height = 0;
    if (!convention || (size && !(can_have_size(resolver, convention, size) &&
                                  xf_resolve_size(resolver, size, &width, &height)))) {
        xf_lose_name(program, name.text);
        return NULL;
    }
    Frame *frame = xf_declare_frame(program, name.text, name.span, convention);
    if (frame) {
        frame->convention_span = statement->word.span;
        frame->width = width;
        frame->height = height;
    }
    return frame;
}

void xf_resolve_frame(Resolver *resolver, const Statement *statement) {
    bool placed = statement->parent.text != NULL;
    const Frame *parent = placed ? require_frame(resolver, statement->parent) : NULL;
    Frame *frame = declare_frame(resolver, statement);
    if (frame && parent)
        xf_place(resolver, frame, parent, statement);
    else if (placed)
        resolver->program->incomplete = true;
}

void xf_resolve_transform(Resolver *resolver, const Statement *statement) {
    ExprList ends = statement->subject->names;
    Path path;
    if (ends.count != 2)
        xf_error(resolver->diagnostics, statement->subject->span, "wrong-count",
                 "a transform joins two frames, as in `transform a -> b`");
    if (ends.count != 2 || !xf_resolve_path(resolver, statement->subject, &path)) {
        resolver->program->incomplete = true;
        return;
    }
    Link *link = new_link(resolver, LINK_TRANSFORM, statement->span, path.from, path.to);
    link->ends_span = statement->subject->span;
    link->mirrored = statement->word.text != NULL;
    link->broken = !xf_resolve_tolerance(resolver, statement->tolerance, &link->tolerance);
    xf_resolve_block(resolver, link, statement->block);
}

bool xf_resolve_path(Resolver *resolver, const SubjectSyntax *syntax, Path *path) {
    const Expr *first = syntax->names.first;
    size_t count = syntax->names.count;
    if (count == 1) {
        const Chain *chain = xf_require_chain(resolver->program, first->name.text, first->span);
        if (chain) // the frames in between are checked once, where the chain is declared
            *path = (Path){.span = syntax->span, .from = chain->path.from, .to = chain->path.to};
        return chain != NULL;
    }
    const Frame **frames = NEW_ARRAY(resolver->arena, const Frame *, count);
    size_t found = 0;
    for (const Expr *name = first; name; name = name->next) {
        frames[found] = require_frame(resolver, name->name);
        found += frames[found] != NULL;
    }
    *path = (Path){syntax->span, frames[0], frames[count - 1], frames + 1, count - 2};
    return found == count;
}

void xf_resolve_chain(Resolver *resolver, const Statement *statement) {
    Program *program = resolver->program;
    Name name = statement->name;
    Chain *chain = NEW(resolver->arena, Chain);
    if (!xf_resolve_path(resolver, statement->subject, &chain->path)) {
        xf_lose_name(program, name.text);
        return;
    }
    Symbol *symbol = xf_declare(program, SYMBOL_CHAIN, name.text, name.span);
    if (!symbol)
        return;
    symbol->meaning = chain;
    chain->name = symbol->name;
    chain->span = name.span;
    APPEND(resolver->arena, program->chains, chain);
}
