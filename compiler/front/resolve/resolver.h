// What the resolver's files share.
//
// A function here that returns false or NULL has reported why, or an earlier error explains it.
#pragma once

#include "core/model/symbols.h"
#include "front/parse/parse.h"

typedef struct {
    Program *program;
    Arena *arena;
    Graph *graph;
    Diagnostics *diagnostics;
    bool builtin;        // reading the built-in conventions
    size_t horizon;      // values declared from here on are not visible: a step list came before
    ParamList *mentions; // collects the params that values name; NULL where they must be constant
    LIST(struct Pending) pending;    // the stack of expressions.c
    uint64_t step_count, step_bytes; // with every `use` spelt out
    struct Imports *files;           // imports.c
} Resolver;

// Powers of length and angle.
typedef struct {
    int length, angle;
} Dimension;

#define A_NUMBER ((Dimension){0, 0})
#define A_LENGTH ((Dimension){1, 0})
#define AN_ANGLE ((Dimension){0, 1})

// In metres and radians.
typedef struct {
    Scalar at[4];
    size_t count; // 1 unless it is a tuple
    Dimension dimension;
    bool fits_any; // a bare 0 or infinity
} Value;

// expressions.c
bool xf_evaluate(Resolver *resolver, const Expr *expr, Value *value);

// values.c
bool xf_evaluate_name(Resolver *resolver, const Expr *expr, Value *value);
const Param *xf_mention_param(Resolver *resolver, Name name);
void xf_resolve_const(Resolver *resolver, const Statement *statement);
void xf_resolve_param(Resolver *resolver, const Statement *statement);

// dimensions.c: values that must have a certain form, and be finite.
Dimension xf_dimension_of(const Unit *unit); // of a plain number for NULL
bool xf_has_dimension(const Value *value, Dimension dimension);
const char *xf_dimension_name(Arena *arena, Dimension dimension); // "a length"
bool xf_require_count(Resolver *resolver, const Expr *expr, const Value *value, size_t count);
bool xf_require_dimension(Resolver *resolver, const Expr *expr, const Value *value,
                          Dimension dimension);
bool xf_resolve_scalar(Resolver *resolver, const Expr *expr, Dimension dimension, Scalar *scalar);
bool xf_resolve_vector(Resolver *resolver, const Expr *expr, Dimension dimension, Vector *vector);

static inline Vector xf_as_vector(const Value *value) {
    return (Vector){{value->at[0], value->at[1], value->at[2]}};
}

// functions.c
bool xf_check_call(Resolver *resolver, const Expr *call);
// Gives a checked call its next argument. After the last, `result` is the call's value.
bool xf_pass_argument(Resolver *resolver, const Expr *call, const Expr *argument,
                      const Value *value, Value *result);

// words.c
typedef struct {
    const Convention *convention;
    Direction facing;
    bool axes_only; // a block on its own has no direction words
    bool any_word;  // a step list that is not in use yet might be meant for any convention
} Vocabulary;

// The text of an unquoted name, or NULL for any other expression or none.
const char *xf_word_of(const Expr *expr);
bool xf_is_word(Name name, const char *word);
// The index of `word` among the NULL-terminated choices; otherwise it reports `what` and gives -1.
int xf_choose(Resolver *resolver, const char *word, Span span, const char *what,
              const char *const choices[]);
// Whether it is x, y, z or a direction word, perhaps negated.
bool xf_is_axis_word(const Expr *expr);
bool xf_resolve_axis_word(Resolver *resolver, const Vocabulary *vocabulary, const Expr *expr,
                          Vector *vector);
// Reports the convention of an imported frame whose axes are not explained.
bool xf_require_axes(Resolver *resolver, const Convention *convention, Span span);
// Checks that `facing` is there just where the two conventions need it.
bool xf_resolve_facing(Resolver *resolver, const Convention *from, const Convention *to,
                       Name facing, Span span, Direction *direction);

// conventions.c
void xf_resolve_convention(Resolver *resolver, const Statement *statement);
// The convention after `as`, which must have a matrix notation.
const Convention *xf_resolve_notation(Resolver *resolver, Name name);

// blocks.c
void xf_resolve_step_list(Resolver *resolver, const Statement *statement);
// Fills in the steps and params of a link whose conventions are set, or marks it broken.
void xf_resolve_block(Resolver *resolver, Link *link, Block block);

// links.c
void xf_resolve_frame(Resolver *resolver, const Statement *statement);
void xf_resolve_transform(Resolver *resolver, const Statement *statement);
void xf_resolve_chain(Resolver *resolver, const Statement *statement);
void xf_place(Resolver *resolver, Frame *child, const Frame *parent, const Statement *statement);
bool xf_resolve_path(Resolver *resolver, const SubjectSyntax *syntax, Path *path);

// pictures.c
// Reads `(WIDTH, HEIGHT)`, in whole pixels.
bool xf_resolve_size(Resolver *resolver, const Expr *expr, size_t *width, size_t *height);
// Derives what the sizes of two pictures say of a placement, once its own steps are resolved.
void xf_fit_picture(Resolver *resolver, Link *link, Frame *child, const Expr *size);

// assertions.c
// Reports an assertion that cannot be, and returns false.
bool xf_refuse_assertion(Resolver *resolver, Span span, const char *message);
bool xf_resolve_tolerance(Resolver *resolver, ExprList within, Tolerance *tolerance);
void xf_resolve_assertion(Resolver *resolver, const Statement *statement);

// examples.c: both sides of `maps`, once its subject and tolerance are resolved.
bool xf_resolve_examples(Resolver *resolver, const Statement *statement, Assertion *assertion);

// kernels.c
void xf_resolve_kernel(Resolver *resolver, const Statement *statement);

// imports.c
void xf_resolve_import(Resolver *resolver, const Statement *statement);
void xf_read_request(Resolver *resolver);

// resolve.c
// Reads one statement. False at the end of the source, or after too many errors.
bool xf_resolve_next(Resolver *resolver, Parser *parser);
void xf_resolve_statements(Resolver *resolver, const Source *source);
