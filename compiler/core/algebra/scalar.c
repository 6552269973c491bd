#include "core/algebra/scalar.h"

#include <math.h>

enum { DEEP = 4 };

// What makes a node the node it is. It has no padding, so its bytes can be compared.
typedef struct {
    Real a_factor, b_factor;
    const Node *a, *b;
    size_t op, slot;
} NodeKey;

static Scalar scaled(Real factor, const Node *node) {
    return (Scalar){factor, factor.hi == 0 ? NULL : node};
}

static Scalar without_factor(Scalar a) {
    return (Scalar){xf_real(1), a.node};
}

static unsigned depth_of(Scalar a) {
    return a.node ? a.node->depth : 0;
}

static unsigned depth_over(Scalar a, Scalar b) {
    unsigned deeper = depth_of(a) > depth_of(b) ? depth_of(a) : depth_of(b);
    return deeper < DEEP ? deeper + 1 : DEEP;
}

// A factor that is taken out of an operation merges with later ones. But along a chain, such
// factors can shrink without end while their nodes grow to match, until neither fits a kernel's
// type. So in a deep expression, one that has drifted far from 1 stays inside.
static bool has_drifted(Real factor, Scalar a, Scalar b) {
    double size = fabs(factor.hi);
    return depth_over(a, b) == DEEP && isnormal(size) && (size < 0x1p-16 || size > 0x1p16);
}

static Scalar intern(Graph *graph, Node node) {
    NodeKey key = {node.a.factor, node.b.factor, node.a.node, node.b.node, node.op, node.slot};
    Node *shared = xf_table_find(&graph->nodes, &key, sizeof key);
    if (!shared) {
        node.id = graph->first_id + graph->nodes.count;
        node.depth = depth_over(node.a, node.b);
        shared = xf_copy(graph->arena, &node, 1, sizeof node);
        xf_table_insert(graph->arena, &graph->nodes, xf_copy(graph->arena, &key, 1, sizeof key),
                        sizeof key, shared);
    }
    return (Scalar){xf_real(1), shared};
}

static bool is_op(Scalar a, NodeOp op) {
    return a.node && a.node->op == op;
}

// The operands of a sum or product have one order: older nodes first, and a constant last.
static bool goes_before(Scalar a, Scalar b) {
    return !b.node || (a.node && a.node->id <= b.node->id);
}

bool xf_same(Scalar a, Scalar b) {
    return a.node == b.node && xf_real_same(a.factor, b.factor);
}

Scalar xf_slot(Graph *graph, size_t slot) {
    return intern(graph, (Node){.op = NODE_SLOT, .slot = slot});
}

Scalar xf_times(Scalar a, Real factor) {
    return scaled(xf_real_mul(a.factor, factor), a.node);
}

// The node whose square `a`'s node is, or NULL.
static const Node *squared(Scalar a) {
    const Node *node = a.node;
    bool is_square = node && node->op == NODE_MUL && node->a.node == node->b.node &&
                     xf_same(node->a, without_factor(node->a)) && xf_same(node->a, node->b);
    return is_square ? node->a.node : NULL;
}

static bool are_sine_and_cosine(const Node *a, const Node *b) {
    return a && b && a->op == NODE_SIN && b->op == NODE_COS && xf_same(a->a, b->a);
}

Scalar xf_add(Graph *graph, Scalar a, Scalar b) {
    if (a.node == b.node)
        return scaled(xf_real_add(a.factor, b.factor), a.node);
    if (!goes_before(a, b))
        return xf_add(graph, b, a);
    if (xf_is(b, 0))
        return a;
    if (!b.node && is_op(a, NODE_ADD) && !a.node->b.node) // k (x + c) + d is k x + (k c + d)
        return xf_add(graph, xf_times(a.node->a, a.factor),
                      xf_add(graph, xf_times(a.node->b, a.factor), b));

    bool equal = xf_real_same(a.factor, b.factor);
    if (equal && (are_sine_and_cosine(squared(a), squared(b)) ||
                  are_sine_and_cosine(squared(b), squared(a))))
        return xf_constant(a.factor);

    if (graph->keeps_sums)
        return intern(graph, (Node){.op = NODE_ADD, .a = a, .b = b});

    // With the common factor or the sign taken out, x - y and y - x are one node.
    bool common =
        (equal || xf_real_same(a.factor, xf_real_neg(b.factor))) && !has_drifted(a.factor, a, b);
    Real factor = common ? a.factor : xf_real(a.factor.hi < 0 ? -1 : 1);
    a.factor = xf_real_div(a.factor, factor);
    b.factor = xf_real_div(b.factor, factor);
    return xf_times(intern(graph, (Node){.op = NODE_ADD, .a = a, .b = b}), factor);
}

Scalar xf_sub(Graph *graph, Scalar a, Scalar b) {
    return xf_add(graph, a, xf_neg(b));
}

Scalar xf_mul(Graph *graph, Scalar a, Scalar b) {
    Real factor = xf_real_mul(a.factor, b.factor);
    if (!a.node || !b.node)
        return scaled(factor, a.node ? a.node : b.node);
    if (!goes_before(a, b))
        return xf_mul(graph, b, a);
    if (is_op(b, NODE_DIV) && b.node->b.node == a.node)
        return xf_constant(factor);
    if (is_op(a, NODE_SQRT) && a.node == b.node)
        return xf_times(a.node->a, factor);
    if (has_drifted(factor, a, b))
        return intern(graph, (Node){.op = NODE_MUL, .a = a, .b = b});
    Node product = {.op = NODE_MUL, .a = without_factor(a), .b = without_factor(b)};
    return xf_times(intern(graph, product), factor);
}

// Every quotient is a product with a reciprocal, so that one division serves a whole matrix.
Scalar xf_div(Graph *graph, Scalar a, Scalar b) {
    Scalar quotient = scaled(xf_real_div(a.factor, b.factor), a.node);
    if (!b.node)
        return quotient;
    if (is_op(b, NODE_DIV))
        return xf_mul(graph, quotient, b.node->b);
    Node reciprocal = {.op = NODE_DIV, .a = xf_number(1), .b = without_factor(b)};
    return xf_mul(graph, quotient, intern(graph, reciprocal));
}

Scalar xf_sum_of_products(Graph *graph, const Scalar *a, const Scalar *b, size_t count) {
    RealSum constants = {0};
    Scalar others = xf_number(0);
    for (size_t i = 0; i < count; i++)
        if (a[i].node || b[i].node)
            others = xf_add(graph, others, xf_mul(graph, a[i], b[i]));
        else if (a[i].factor.hi != 0 && b[i].factor.hi != 0)
            xf_real_add_product(&constants, a[i].factor, b[i].factor);
    Scalar total = xf_constant(xf_real_total(&constants));
    return xf_is(others, 0) ? total : xf_add(graph, others, total);
}

Scalar xf_sqrt(Graph *graph, Scalar a) {
    if (!a.node)
        return xf_constant(xf_real_sqrt(a.factor));
    return intern(graph, (Node){.op = NODE_SQRT, .a = a});
}

static Scalar sine_or_cosine(Graph *graph, NodeOp op, Scalar angle) {
    if (!angle.node) {
        Real sine;
        Real cosine;
        xf_real_sincos(angle.factor, &sine, &cosine);
        return xf_constant(op == NODE_SIN ? sine : cosine);
    }
    // A turn and its reverse share one sine and one cosine.
    bool negative = angle.factor.hi < 0;
    Scalar result = intern(graph, (Node){.op = op, .a = negative ? xf_neg(angle) : angle});
    return negative && op == NODE_SIN ? xf_neg(result) : result;
}

Scalar xf_sin(Graph *graph, Scalar angle) {
    return sine_or_cosine(graph, NODE_SIN, angle);
}

Scalar xf_cos(Graph *graph, Scalar angle) {
    return sine_or_cosine(graph, NODE_COS, angle);
}

Scalar xf_atan2(Graph *graph, Scalar y, Scalar x) {
    if (!y.node && !x.node)
        return xf_constant(xf_real_atan2(y.factor, x.factor));
    return intern(graph, (Node){.op = NODE_ATAN2, .a = y, .b = x});
}

Scalar xf_mul_add(Graph *graph, Scalar a, Scalar b, Scalar c) {
    return xf_add(graph, xf_mul(graph, a, b), c);
}

Scalar xf_select(Graph *graph, Scalar x, Scalar y, Scalar then, Scalar otherwise) {
    if (!x.node && !y.node) {
        bool below =
            x.factor.hi == y.factor.hi ? x.factor.lo < y.factor.lo : x.factor.hi < y.factor.hi;
        return below ? then : otherwise;
    }
    if (xf_same(then, otherwise))
        return then;
    Scalar compared = intern(graph, (Node){.op = NODE_PAIR, .a = x, .b = y});
    Scalar choices = intern(graph, (Node){.op = NODE_PAIR, .a = then, .b = otherwise});
    return intern(graph, (Node){.op = NODE_SELECT, .a = compared, .b = choices});
}

Scalar xf_nan_unless_below(Graph *graph, Scalar x, Scalar y, Scalar then) {
    return xf_select(graph, x, y, then, xf_number(NAN));
}

Scalar xf_min(Graph *graph, Scalar a, Scalar b) {
    return xf_select(graph, a, b, a, b);
}
