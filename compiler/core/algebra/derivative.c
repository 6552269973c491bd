#include "core/algebra/derivative.h"

Scalar xf_rate_of(const Derivatives *derivatives, Scalar scalar) {
    if (!scalar.node)
        return xf_number(0);
    size_t low = 0;
    for (size_t high = derivatives->nodes.count; high - low > 1;) { // they are in order of id
        size_t middle = low + (high - low) / 2;
        *(derivatives->nodes.items[middle]->id <= scalar.node->id ? &low : &high) = middle;
    }
    return xf_times(derivatives->rates[low], scalar.factor);
}

static Scalar rate_of_node(const Derivatives *derivatives, const Node *node, size_t slot) {
    Graph *graph = derivatives->graph;
    Scalar self = {xf_real(1), node};
    Scalar a = node->a;
    Scalar b = node->b;
    Scalar da = xf_rate_of(derivatives, a);
    Scalar db = xf_rate_of(derivatives, b);
    if (xf_is(da, 0) && xf_is(db, 0))
        return xf_number(node->op == NODE_SLOT && node->slot == slot);
    switch (node->op) {
    case NODE_SLOT: break;
    case NODE_ADD: return xf_add(graph, da, db);
    case NODE_MUL: return xf_mul_add(graph, da, b, xf_mul(graph, a, db));
    case NODE_DIV: return xf_div(graph, xf_sub(graph, da, xf_mul(graph, self, db)), b);
    case NODE_SQRT: return xf_div(graph, da, xf_times(self, xf_real(2)));
    case NODE_SIN: return xf_mul(graph, xf_cos(graph, a), da);
    case NODE_COS: return xf_neg(xf_mul(graph, xf_sin(graph, a), da));
    case NODE_ATAN2:
        return xf_div(graph, xf_sub(graph, xf_mul(graph, b, da), xf_mul(graph, a, db)),
                      xf_mul_add(graph, a, a, xf_mul(graph, b, b)));
    case NODE_PAIR: return xf_number(1); // only to say that something in it changes
    case NODE_SELECT:
        return xf_select(graph, a.node->a, a.node->b, xf_rate_of(derivatives, b.node->a),
                         xf_rate_of(derivatives, b.node->b));
    }
    return xf_number(0);
}

void xf_differentiate(Derivatives *derivatives, size_t slot) {
    for (size_t i = 0; i < derivatives->nodes.count; i++)
        derivatives->rates[i] = rate_of_node(derivatives, derivatives->nodes.items[i], slot);
}
