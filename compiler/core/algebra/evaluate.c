#include "core/algebra/evaluate.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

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

// Lists what the scalars need beyond the nodes in `seen`, and gives each a Scalar there.
static NodeList discover(Arena *arena, Table *seen, const Scalar *scalars, size_t count) {
    NodeList found = {0};
    for (size_t i = 0; i < count + 2 * found.count; i++) {
        // After the scalars come both operands of each node found so far.
        const Node *user = i < count ? NULL : found.items[(i - count) / 2];
        const Node *node = !user ? scalars[i].node : (i - count) % 2 ? user->b.node : user->a.node;
        if (node && !look_up(seen, node)) {
            record(arena, seen, node, NEW(arena, Scalar));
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

static Scalar known_value(const Binding *binding, Scalar scalar) {
    if (!scalar.node)
        return scalar;
    return xf_times(*(const Scalar *)look_up(&binding->known, scalar.node), scalar.factor);
}

static Scalar evaluate(const Binding *binding, const Node *node) {
    Graph *graph = binding->graph;
    Scalar a = known_value(binding, node->a);
    Scalar b = known_value(binding, node->b);
    switch (node->op) {
    case NODE_SLOT: break;
    case NODE_ADD: return xf_add(graph, a, b);
    case NODE_MUL: return xf_mul(graph, a, b);
    case NODE_DIV: return xf_div(graph, a, b);
    case NODE_SQRT: return xf_sqrt(graph, a);
    case NODE_SIN: return xf_sin(graph, a);
    case NODE_COS: return xf_cos(graph, a);
    case NODE_ATAN2: return xf_atan2(graph, a, b);
    case NODE_PAIR: return xf_number(0);
    case NODE_SELECT:
        return xf_select(
            graph, known_value(binding, node->a.node->a), known_value(binding, node->a.node->b),
            known_value(binding, node->b.node->a), known_value(binding, node->b.node->b));
    }
    if (binding->slot_is_set && !binding->slot_is_set[node->slot])
        return xf_slot(graph, node->slot);
    return xf_constant(binding->slots[node->slot]);
}

static void bind_all(Binding *binding, Scalar *scalars, size_t count) {
    NodeList fresh = discover(binding->arena, &binding->known, scalars, count);
    for (size_t i = 0; i < fresh.count; i++) {
        Scalar value = evaluate(binding, fresh.items[i]);
        binding->degenerate |= !isfinite(value.factor.hi);
        *(Scalar *)look_up(&binding->known, fresh.items[i]) = value;
    }
    for (size_t i = 0; i < count; i++)
        scalars[i] = known_value(binding, scalars[i]);
}

Scalar xf_bind(Binding *binding, Scalar scalar) {
    bind_all(binding, &scalar, 1);
    return scalar;
}

// All the entries at once, so that nodes are built again in the order that they were first.
Matrix xf_bind_matrix(Binding *binding, const Matrix *matrix) {
    Scalar entries[16];
    memcpy(entries, matrix->at, sizeof entries);
    bind_all(binding, entries, COUNT_OF(entries));
    Matrix bound;
    memcpy(bound.at, entries, sizeof entries);
    return bound;
}

Transform xf_bind_transform(Binding *binding, const Transform *transform) {
    Matrix bound = xf_bind_matrix(binding, &transform->matrix);
    Graph unused = {.arena = binding->arena};
    return xf_transform_of(&unused, &bound);
}
