// The syntax tree: what was written, with no meaning attached yet.
#pragma once

#include "core/algebra/real.h"
#include "support/source.h"

// A name or any other word. Where one is optional and absent, it is zeroed.
typedef struct {
    const char *text;
    Span span;
    bool quoted;
} Name;

typedef struct Expr Expr;

typedef struct {
    Expr *first, *last;
    size_t count;
} ExprList;

typedef enum {
    EXPR_NUMBER,
    EXPR_NAME,
    EXPR_CALL,   // name(operands)
    EXPR_UNIT,   // operand name
    EXPR_NEGATE, // -operand
    EXPR_SERIES, // operands, worked out from left to right: flat, so that a long sum is not deep
    EXPR_TUPLE,  // also a step's arguments, and numbers in square brackets
    EXPR_ROWS,   // of a matrix, each a tuple
} ExprKind;

struct Expr {
    ExprKind kind;
    Span span;
    Real number;
    Name name;
    ExprList operands;

    // As an item of a list
    Expr *next;
    char joiner; // the + - * or / before it in a series
    Name label;  // `label: value`
};

typedef struct StepSyntax StepSyntax;

typedef struct {
    StepSyntax *first, *last;
    size_t count;
    Span span; // with its braces
} Block;

typedef enum {
    SYNTAX_TRANSLATE,   // a [b: the axis]
    SYNTAX_ROTATE,      // a about b [through c]
    SYNTAX_TURN,        // keyword word a
    SYNTAX_EULER,       // [word] a [unit]
    SYNTAX_QUATERNION,  // [word] a, or word: a param
    SYNTAX_ROTVEC,      // a
    SYNTAX_SCALE,       // a [along list]
    SYNTAX_REFLECT,     // a
    SYNTAX_BASIS,       // list
    SYNTAX_MATRIX,      // keyword [word] [storage] a [unit], or keyword word: a param
    SYNTAX_LOOK,        // at a from b [up c]
    SYNTAX_USE,         // word
    SYNTAX_INVERSE,     // block
    SYNTAX_INTERPOLATE, // word a block to end
    SYNTAX_CONVERT,     // [facing word]
    SYNTAX_PROJECTION,  // keyword a
    SYNTAX_CROP,        // keyword a
    SYNTAX_KIND_COUNT
} StepSyntaxKind;

struct StepSyntax {
    StepSyntaxKind kind;
    Span span;
    Name keyword, word, storage, unit;
    Expr *a, *b, *c;
    ExprList list;
    Block block, end;
    StepSyntax *next;
};

// A convention's property, or a kernel's quantity or option:
//     key [amount] [joiner] [value [to second]]
//     param name at value word
//     orientations [word] [of name to other] [at value [to second]]
typedef struct Setting {
    Span span;
    Name key, joiner, word, name, other;
    Expr *amount, *value, *second;
    struct Setting *next;
} Setting;

typedef struct {
    Setting *first, *last;
    size_t count;
} Settings;

typedef struct {
    Span span;
    ExprList names; // a chain, or the frames of a path; empty for a block
    Block block;
} SubjectSyntax;

typedef enum {
    STATEMENT_CONST,      // name = value
    STATEMENT_PARAM,      // name : word [detail]
    STATEMENT_STEPS,      // name block
    STATEMENT_CHAIN,      // name = subject
    STATEMENT_IMPORT,     // detail: the file [as name] [options]
    STATEMENT_CONVENTION, // name [like parent] settings
    STATEMENT_FRAME,      // name : word [size value] [in parent [facing detail] [block]]
    STATEMENT_TRANSFORM,  // subject [word: mirrored] [tolerance] block
    STATEMENT_IS,         // subject is [detail: not] word [tolerance]
    STATEMENT_MAPS,       // subject maps word [value] to second [detail: away] [tolerance]
    STATEMENT_EQUALS,     // subject == other [tolerance]
    STATEMENT_KERNEL,     // name : subject settings
    STATEMENT_LOST,       // it had a syntax error: word is its first, and name its second
    STATEMENT_KIND_COUNT
} StatementKind;

typedef struct {
    StatementKind kind;
    Span span; // up to its block, if it ends with one
    Name name, word, detail, parent;
    Expr *value, *second;
    SubjectSyntax *subject, *other;
    ExprList tolerance, options;
    Block block;
    Settings settings;
} Statement;
