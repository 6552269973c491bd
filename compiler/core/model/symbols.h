// How the name spaces are kept. Only what declares names needs this; others use names.h.
#pragma once

#include "core/model/names.h"

typedef enum {
    SYMBOL_BUILTIN,
    SYMBOL_CONVENTION,
    SYMBOL_FRAME,
    SYMBOL_CHAIN,
    SYMBOL_CONST,
    SYMBOL_PARAM,
    SYMBOL_STEPS,
    SYMBOL_KERNEL,
} SymbolKind;

typedef struct {
    SymbolKind kind;
    const char *name;
    Span span;
    size_t order; // of declaration, over all name spaces
    const void *meaning;
} Symbol;

typedef struct {
    Table by_name;
    LIST(const Symbol *) in_order;
} NameSpace;

typedef struct {
    Diagnostic *error;
    SymbolKind kind;
    const char *name;
} Miss;

typedef struct Names {
    NameSpace builtins, conventions, frames, values, step_lists, kernels;
    size_t count;

    // While sources are being read, one mistake gets one error:
    bool reading;
    Table lost;       // names whose declaration failed, or that were reported missing before
    bool lost_import; // any name might have come from it
    LIST(Miss) misses;
} Names;

// Searches the name space that holds `kind`, so the symbol may be of the other kind in that space.
const Symbol *xf_look_up(const Program *program, SymbolKind kind, const char *name);

// Reports a name that is taken, and returns NULL. The caller fills in the meaning.
Symbol *xf_declare(Program *program, SymbolKind kind, const char *name, Span span);

// Returns the error, or NULL if an earlier one accounts for it.
Diagnostic *xf_report_unknown(Program *program, SymbolKind kind, const char *name, Span span);

// Has later uses of the name fail quietly.
void xf_lose_name(Program *program, const char *name);

// Ends the reading, and points out each missing name that was declared after all, too late.
void xf_finish_names(Program *program);
