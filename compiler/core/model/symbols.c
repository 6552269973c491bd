#include "core/model/symbols.h"

#include <string.h>

#include "core/model/synonyms.h"

// Enough to find a slip in any file that a person wrote, and quick in any other.
enum { MOST_CANDIDATES = 20000 };

static const char *const nouns[] = {
    [SYMBOL_BUILTIN] = "convention", [SYMBOL_CONVENTION] = "convention", [SYMBOL_FRAME] = "frame",
    [SYMBOL_CHAIN] = "chain",        [SYMBOL_CONST] = "value",           [SYMBOL_PARAM] = "param",
    [SYMBOL_STEPS] = "step list",    [SYMBOL_KERNEL] = "kernel",
};

static NameSpace *space_of(Names *names, SymbolKind kind) {
    switch (kind) {
    case SYMBOL_BUILTIN: return &names->builtins;
    case SYMBOL_CONVENTION: return &names->conventions;
    case SYMBOL_FRAME:
    case SYMBOL_CHAIN: return &names->frames;
    case SYMBOL_CONST:
    case SYMBOL_PARAM: return &names->values;
    case SYMBOL_STEPS: return &names->step_lists;
    case SYMBOL_KERNEL: break;
    }
    return &names->kernels;
}

const Symbol *xf_look_up(const Program *program, SymbolKind kind, const char *name) {
    return xf_table_get(&space_of(program->names, kind)->by_name, name);
}

Symbol *xf_declare(Program *program, SymbolKind kind, const char *name, Span span) {
    const Symbol *earlier = xf_look_up(program, kind, name);
    if (earlier) {
        Diagnostic *error = xf_error(&program->diagnostics, span, "duplicate-name",
                                     "there is already a %s `%s`", nouns[earlier->kind], name);
        xf_note(error, earlier->span, "it is declared here; give one of them another name");
        return NULL;
    }
    Symbol *symbol = NEW(program->arena, Symbol);
    *symbol = (Symbol){kind, xf_copy_string(program->arena, name, strlen(name)), span,
                       program->names->count++, NULL};
    NameSpace *space = space_of(program->names, kind);
    xf_table_set(program->arena, &space->by_name, symbol->name, symbol);
    APPEND(program->arena, space->in_order, symbol);
    return symbol;
}

void xf_lose_name(Program *program, const char *name) {
    char *copy = xf_copy_string(program->arena, name, strlen(name));
    xf_table_set(program->arena, &program->names->lost, copy, copy);
}

static void consider_space(Suggestion *suggestion, const NameSpace *space) {
    size_t count = space->in_order.count;
    for (size_t i = count > MOST_CANDIDATES ? count - MOST_CANDIDATES : 0; i < count; i++)
        xf_consider(suggestion, space->in_order.items[i]->name);
}

// A robot's `tool0`, say, imported as `arm.tool0`.
static const char *with_prefix(const NameSpace *space, const char *name) {
    for (size_t i = 0; i < space->in_order.count && i < MOST_CANDIDATES; i++) {
        const char *candidate = space->in_order.items[i]->name;
        const char *dot = strchr(candidate, '.');
        if (dot && strcmp(dot + 1, name) == 0)
            return candidate;
    }
    return NULL;
}

static void note_alternatives(Program *program, Diagnostic *error, SymbolKind kind,
                              const char *name) {
    const NameSpace *space = space_of(program->names, kind);
    Suggestion suggestion = xf_suggestion_for(name);
    suggestion.best = with_prefix(space, name);
    if (kind == SYMBOL_CONST) {
        xf_consider(&suggestion, "pi");
        xf_consider(&suggestion, "infinity");
    }
    consider_space(&suggestion, space);
    if (kind == SYMBOL_CONVENTION)
        consider_space(&suggestion, &program->names->builtins);
    if (xf_note_suggestion(error, &suggestion))
        return;
    if (kind == SYMBOL_CONVENTION)
        xf_note(error, NOWHERE, "`xfold conventions` lists the built-in ones");
    else if (kind == SYMBOL_FRAME && xf_find_convention(program, name))
        xf_note(error, NOWHERE, "`%s` is a convention; declare a frame of it: `frame NAME : %s`",
                name, name);
}

Diagnostic *xf_report_unknown(Program *program, SymbolKind kind, const char *name, Span span) {
    Names *names = program->names;
    if (names->reading && (names->lost_import || xf_table_get(&names->lost, name)))
        return NULL;
    Diagnostic *error = xf_error(&program->diagnostics, span, "unknown-name", "there is no %s `%s`",
                                 nouns[kind], name);
    note_alternatives(program, error, kind, name);
    if (names->reading) {
        xf_lose_name(program, name);
        APPEND(program->arena, names->misses,
               (Miss){error, kind, xf_table_get(&names->lost, name)});
    }
    return error;
}

void xf_finish_names(Program *program) {
    Names *names = program->names;
    for (size_t i = 0; i < names->misses.count; i++) {
        const Miss *miss = &names->misses.items[i];
        const Symbol *late = xf_look_up(program, miss->kind, miss->name);
        if (late) {
            miss->error->notes.count = 0;
            xf_note(miss->error, late->span, "it is declared later: move this above its first use");
        }
    }
    names->reading = false;
}
