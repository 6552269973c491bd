#include "algebra/evaluate.h"

#include <stdlib.h>

static void *look_up(const Table *table, const Node *node) {
    return xf_table_find(table, &node->id, sizeof node->id);
}

static void record(Arena *arena, Table *table, const Node *node, void *value) {
    xf_table_insert(arena, table, &node->id, sizeof node->id, value);
}

static int compare_ids(const void *a, const void *b) {
    size_t first = (*(const Node *const *)a)->id;
    size_t second = (*(const Node *const *)b)->id;
    return (first > second) - (first < second);
}

// Lists what the scalars need beyond the nodes in `seen`, and gives each a Real there.
static NodeList discover(Arena *arena, Table *seen, const Scalar *scalars, size_t count) {
    NodeList found = {0};
    for (size_t i = 0; i < count + 2 * found.count; i++) {
        // After the scalars come both operands of each node found so far.
        const Node *user = i < count ? NULL : found.items[(i - count) / 2];
        const Node *node = !user ? scalars[i].node : (i - count) % 2 ? user->b.node : user->a.node;
        if (node && !look_up(seen, node)) {
            record(arena, seen, node, NEW(arena, Real));
            APPEND(arena, found, node);
        }
    }
    if (found.count)
        qsort(found.items, found.count, sizeof(const Node *), compare_ids);
    return found;
}

NodeList xf_schedule(Arena *arena, const Scalar *scalars, size_t count) {
    Table seen = {0};
    return discover(arena, &seen, scalars, count);
}

static Real known_value(const Binding *binding, Scalar scalar) {
    if (!scalar.node)
        return scalar.factor;
    return xf_real_mul(scalar.factor, *(const Real *)look_up(&binding->known, scalar.node));
}

static Real evaluate(const Binding *binding, const Node *node) {
    Real a = known_value(binding, node->a);
    Real b = known_value(binding, node->b);
    switch (node->op) {
    case NODE_SLOT: return binding->slots[node->slot];
    case NODE_ADD: return xf_real_add(a, b);
    case NODE_MUL: return xf_real_mul(a, b);
    case NODE_DIV: return xf_real_div(a, b);
    case NODE_SQRT: return xf_real_sqrt(a);
    case NODE_ATAN2: return xf_real_atan2(a, b);
    case NODE_SIN:
    case NODE_COS: break;
    }
    Real sine;
    Real cosine;
    xf_real_sincos(a, &sine, &cosine);
    return node->op == NODE_SIN ? sine : cosine;
}

Scalar xf_bind(Binding *binding, Scalar scalar) {
    NodeList fresh = discover(binding->arena, &binding->known, &scalar, 1);
    for (size_t i = 0; i < fresh.count; i++)
        *(Real *)look_up(&binding->known, fresh.items[i]) = evaluate(binding, fresh.items[i]);
    return xf_constant(known_value(binding, scalar));
}

Transform xf_bind_transform(Binding *binding, const Transform *transform) {
    Matrix bound;
    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 4; column++)
            bound.at[row][column] = xf_bind(binding, transform->matrix.at[row][column]);
    Graph unused = {.arena = binding->arena};
    return xf_transform_of(&unused, &bound);
}
