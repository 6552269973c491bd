#include "core/model/symbols.h"

#include <string.h>

static const void *find(const Program *program, SymbolKind kind, const char *name) {
    const Symbol *symbol = xf_look_up(program, kind, name);
    return symbol && symbol->kind == kind ? symbol->meaning : NULL;
}

const Convention *xf_builtin_convention(const Program *program, const char *name) {
    return find(program, SYMBOL_BUILTIN, name);
}

const Convention *xf_find_convention(const Program *program, const char *name) {
    const Convention *own = find(program, SYMBOL_CONVENTION, name);
    return own ? own : xf_builtin_convention(program, name);
}

const Frame *xf_find_frame(const Program *program, const char *name) {
    return find(program, SYMBOL_FRAME, name);
}

const Chain *xf_find_chain(const Program *program, const char *name) {
    return find(program, SYMBOL_CHAIN, name);
}

const Param *xf_find_param(const Program *program, const char *name) {
    return find(program, SYMBOL_PARAM, name);
}

const Kernel *xf_find_kernel(const Program *program, const char *name) {
    return find(program, SYMBOL_KERNEL, name);
}

const Convention *xf_require_convention(Program *program, const char *name, Span span) {
    const Convention *convention = xf_find_convention(program, name);
    if (!convention)
        xf_report_unknown(program, SYMBOL_CONVENTION, name, span);
    return convention;
}

const Frame *xf_require_frame(Program *program, const char *name, Span span) {
    const Frame *frame = xf_find_frame(program, name);
    if (xf_find_chain(program, name))
        xf_error(&program->diagnostics, span, "wrong-name",
                 "`%s` is a chain, where a frame is needed: name one of its ends", name);
    else if (!frame)
        xf_report_unknown(program, SYMBOL_FRAME, name, span);
    return frame;
}

const Chain *xf_require_chain(Program *program, const char *name, Span span) {
    const Chain *chain = xf_find_chain(program, name);
    if (xf_find_frame(program, name))
        xf_error(&program->diagnostics, span, "wrong-name",
                 "`%s` is a frame, where a path is needed: say where it goes, as in `%s -> ...`",
                 name, name);
    else if (!chain)
        xf_report_unknown(program, SYMBOL_CHAIN, name, span);
    return chain;
}

Frame *xf_declare_frame(Program *program, const char *name, Span span,
                        const Convention *convention) {
    if (program->frames.count == FRAME_LIMIT) {
        if (!program->names->lost_import)
            xf_error(&program->diagnostics, span, "limit",
                     "there are more than %d frames, which is the limit", FRAME_LIMIT);
        program->names->lost_import = true;
        return NULL;
    }
    Symbol *symbol = xf_declare(program, SYMBOL_FRAME, name, span);
    if (!symbol)
        return NULL;
    Frame *frame = NEW(program->arena, Frame);
    *frame = (Frame){symbol->name, span, convention, .index = program->frames.count};
    symbol->meaning = frame;
    APPEND(program->arena, program->frames, frame);
    return frame;
}

const Param *xf_declare_param(Program *program, Param param) {
    Symbol *symbol = xf_declare(program, SYMBOL_PARAM, param.name, param.span);
    if (!symbol)
        return NULL;
    static const size_t slot_counts[] = {
        [PARAM_SCALAR] = 1,        [PARAM_VECTOR] = 3,         [PARAM_QUATERNION] = 4,
        [PARAM_RIGID_MATRIX] = 16, [PARAM_AFFINE_MATRIX] = 16,
    };
    param.name = symbol->name;
    param.first_slot = program->slot_count;
    param.slot_count = slot_counts[param.kind];
    program->slot_count += param.slot_count;
    const Param *declared = xf_copy(program->arena, &param, 1, sizeof param);
    symbol->meaning = declared;
    APPEND(program->arena, program->params, declared);
    return declared;
}

void xf_declare_link(Program *program, Link *link) {
    APPEND(program->arena, program->links, link);
}

Scalar xf_param_value(Program *program, const Param *param, size_t index) {
    Scalar given = xf_slot(&program->graph, param->first_slot + index);
    return param->unit ? xf_times(given, xf_unit_size(param->unit)) : given;
}

const char *xf_spell_name(Arena *arena, const char *name) {
    static const char word[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";
    bool plain = name[0] < '0' || name[0] > '9';
    for (const char *part = name; plain; part++) { // words, with dots between them
        size_t length = strspn(part, word);
        part += length;
        if (length && *part == '\0')
            return name;
        plain = length && *part == '.';
    }
    return xf_format(arena, "\"%s\"", name);
}
