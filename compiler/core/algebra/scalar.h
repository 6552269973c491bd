// One algebra for constants and run-time params.
//
// A scalar is a constant, or a constant factor times a node of a shared expression graph. So
// constant work allocates nothing, factors and signs merge for free, and equal subexpressions are
// one node. Everything simplifies as it is built.
#pragma once

#include <stdint.h>

#include "core/algebra/real.h"
#include "support/table.h"

typedef struct Node Node;

// Zeroed is the constant 0.
typedef struct {
    Real factor;
    const Node *node; // NULL in a constant
} Scalar;

typedef enum {
    NODE_SLOT, // one number of a param, as the caller gives it
    NODE_ADD,  // a + b
    NODE_MUL,  // a * b
    NODE_DIV,  // a / b
    NODE_SQRT,
    NODE_SIN,
    NODE_COS,
    NODE_ATAN2,  // of y = a and x = b; asin and acos are written with it
    NODE_PAIR,   // holds two operands of a NODE_SELECT, and has no value of its own
    NODE_SELECT, // with a the pair (x, y) and b the pair (then, otherwise): x < y ? then :
                 // otherwise
} NodeOp;

struct Node {
    NodeOp op;
    unsigned depth; // of the deepest expression under it, counted up to a small limit
    size_t id;      // a node's operands have smaller ids
    size_t slot;    // NODE_SLOT only
    Scalar a, b;    // constant 0 where unused
};

// Start one as `Graph graph = {.arena = arena}`.
typedef struct {
    Arena *arena;
    Table nodes;
    Table lenses; // what core/steps/lens.c has worked out in this graph
    size_t first_id;
    bool keeps_sums; // as they are written: fewer are then shared, but none needs its sign flipped
} Graph;

// A graph for passing work on the scalars of an ordinary one, which it leaves untouched. Its nodes
// come after all of that one's, so the two kinds can mix.
static inline Graph xf_side_graph(Arena *arena) {
    return (Graph){.arena = arena, .first_id = SIZE_MAX / 2};
}

static inline Scalar xf_constant(Real value) {
    return (Scalar){value, NULL};
}

static inline Scalar xf_number(double value) {
    return (Scalar){{value, 0}, NULL};
}

static inline bool xf_is_constant(Scalar a) {
    return !a.node;
}

// Whether it is exactly this constant.
static inline bool xf_is(Scalar a, double value) {
    return !a.node && a.factor.hi == value && a.factor.lo == 0;
}

// A constant's nearest double.
static inline double xf_double(Scalar constant) {
    return constant.factor.hi;
}

static inline Scalar xf_neg(Scalar a) {
    return (Scalar){xf_real_neg(a.factor), a.node};
}

// Equal by construction. False does not prove that they differ.
bool xf_same(Scalar a, Scalar b);

Scalar xf_slot(Graph *graph, size_t slot);
Scalar xf_times(Scalar a, Real factor);
Scalar xf_add(Graph *graph, Scalar a, Scalar b);
Scalar xf_sub(Graph *graph, Scalar a, Scalar b);
Scalar xf_mul(Graph *graph, Scalar a, Scalar b);
Scalar xf_div(Graph *graph, Scalar a, Scalar b);
Scalar xf_sum_of_products(Graph *graph, const Scalar *a, const Scalar *b, size_t count);
Scalar xf_sqrt(Graph *graph, Scalar a);
Scalar xf_sin(Graph *graph, Scalar angle); // angles are in radians
Scalar xf_cos(Graph *graph, Scalar angle);
Scalar xf_atan2(Graph *graph, Scalar y, Scalar x);
// a b + c
Scalar xf_mul_add(Graph *graph, Scalar a, Scalar b, Scalar c);

// x < y ? then : otherwise. So it is `otherwise` where x or y is NaN.
Scalar xf_select(Graph *graph, Scalar x, Scalar y, Scalar then, Scalar otherwise);
Scalar xf_nan_unless_below(Graph *graph, Scalar x, Scalar y, Scalar then);
Scalar xf_min(Graph *graph, Scalar a, Scalar b);
