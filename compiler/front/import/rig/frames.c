#include "front/import/rig/frames.h"

#include <string.h>

#include "core/model/names.h"

// A diagnosis may find that the option is what is wrong.
static Frame *declare(Import *import, const char *name, Span span, const Convention *convention,
                      const Option *option) {
    Frame *frame =
        xf_declare_frame(import->program, xf_full_name(import, name, ""), span, convention);
    if (frame && option)
        frame->convention_span = option->value_span;
    return frame;
}

// A frame may well be called `size`, but that option is not about it.
static const Option *option_for(const Import *import, const char *name) {
    return xf_is_general_option(name) ? NULL : xf_take_option(&import->options, name);
}

// The file's poses are rotations, and its cameras right-handed.
static const Convention *named_convention(Import *import, const Option *option) {
    const Convention *convention =
        xf_require_convention(import->program, option->value, option->span);
    if (!convention || (convention->kind == CONVENTION_SPACE && !convention->left_handed))
        return convention;
    xf_note(xf_error(import->diagnostics, option->span, "import-option",
                     "`%s` is a right-handed frame in space, and `%s` is not", option->key,
                     option->value),
            NOWHERE, "name the axes that the file has, and place a `%s` frame of your own in it",
            option->value);
    return NULL;
}

Frame *xf_add_frame(Import *import, const char *name, Span span, const char *convention) {
    const Convention *stated = xf_builtin_convention(import->program, convention);
    const Option *option = option_for(import, name);
    const Convention *named = option ? named_convention(import, option) : NULL;
    if (named && (memcmp(named->axes, stated->axes, sizeof named->axes) != 0 ||
                  !xf_real_same(named->unit, stated->unit))) {
        xf_note(xf_error(import->diagnostics, option->span, "import-option",
                         "%s lays down that `%s` is `%s`", import->importer->name, name,
                         convention),
                NOWHERE, "remove the option, and place a frame of your own in that one");
        named = NULL;
    }
    return declare(import, name, span, named ? named : stated, NULL);
}

static const Convention *unexplained(const Import *import, const char *name, Span span) {
    Arena *arena = import->program->arena;
    Convention *convention =
        xf_copy(arena, xf_builtin_convention(import->program, "ros"), 1, sizeof *convention);
    memset(convention->axes, 0, sizeof convention->axes);
    convention->name = "unstated";
    convention->span = span;
    convention->builtin = false;
    convention->axes_option = xf_format(arena, "%s", xf_spell_name(import->scratch, name));
    return convention;
}

Frame *xf_add_open_frame(Import *import, const char *name, Span span, const char *usual) {
    APPEND(import->scratch, import->options.open_frames, name);
    const Option *option = option_for(import, name);
    const Convention *convention = option ? named_convention(import, option) : NULL;
    if (!convention)
        convention =
            usual ? xf_builtin_convention(import->program, usual) : unexplained(import, name, span);
    return declare(import, name, span, convention, option);
}

Link *xf_add_link(Import *import, Link link) {
    if (!link.from || !link.to)
        return NULL;
    Arena *arena = import->program->arena;
    link.kind = LINK_TRANSFORM;
    link.source = link.from->convention;
    link.target = link.to->convention;
    link.obstacle = link.broken ? NULL : link.obstacle;
    link.broken |= link.obstacle != NULL;
    link.steps.count = link.broken ? 0 : link.steps.count;
    link.steps.items = xf_copy(arena, link.steps.items, link.steps.count, sizeof(Step));
    for (size_t i = 0; i < link.steps.count; i++)
        link.steps.items[i].origin = link.origin;
    Link *declared = xf_copy(arena, &link, 1, sizeof link);
    xf_declare_link(import->program, declared);
    return declared;
}

const char *xf_dotted(const Import *import, const char *left, const char *right) {
    return xf_format(import->scratch, "%s.%s", left, right);
}
