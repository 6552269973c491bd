// How fast a rigid path's source moves and turns as each param changes: the folded matrix,
// differentiated. The derivatives are built on the pose's own nodes, so they share its sines.
#include "core/algebra/derivative.h"
#include "middle/lower/lowering.h"

// Each param takes a pass over the whole graph, and may add two nodes for each one there.
enum { WORK_LIMIT = 2000000 };

static bool require_scalars(Lowering *lowering) {
    if (lowering->params.count == 0) {
        xf_refuse_meaning(lowering, "has no params to differentiate by");
        return false;
    }
    for (size_t i = 0; i < lowering->params.count; i++) {
        const Param *param = lowering->params.items[i];
        if (param->kind == PARAM_SCALAR)
            continue;
        Diagnostic *error = xf_refuse_meaning(
            lowering, xf_format(lowering->scratch, "depends on `%s`, a param that is no scalar",
                                param->name));
        xf_note(error, param->span,
                "a Jacobian has a column for each param: use scalar params for its parts, or a "
                "constant");
        return false;
    }
    return true;
}

static Vector rate_of_column(const Derivatives *derivatives, const Matrix *m, int column) {
    Vector rate;
    for (int row = 0; row < 3; row++)
        rate.at[row] = xf_rate_of(derivatives, m->at[row][column]);
    return rate;
}

// The x axis moving shows all of the turn but that about itself, which the y axis then shows.
static Vector angular_velocity(const Derivatives *derivatives, const Matrix *m) {
    Graph *graph = derivatives->graph;
    Vector x = xf_column(m, 0);
    Scalar roll = xf_dot(graph, rate_of_column(derivatives, m, 1), xf_column(m, 2));
    return xf_vector_add(graph, xf_cross(graph, x, rate_of_column(derivatives, m, 0)),
                         xf_vector_scale(graph, x, roll));
}

// For the x and y axes and the origin, which are all that the rates need.
static Derivatives derivatives_of(const Lowering *lowering, const Matrix *m) {
    Scalar entries[3][3];
    for (int row = 0; row < 3; row++)
        for (int i = 0; i < 3; i++)
            entries[row][i] = m->at[row][i < 2 ? i : 3];
    NodeList nodes = xf_schedule(lowering->scratch, (const Scalar *)entries, 9);
    return (Derivatives){lowering->graph, nodes, NEW_ARRAY(lowering->scratch, Scalar, nodes.count)};
}

// The links' angular velocities add up. In its own frame a joint's is mostly a constant axis, so
// this takes far fewer products than the whole path's derivative does. NULL if links do not help.
static Vector *angular_velocities_by_links(const Lowering *lowering) {
    Graph *graph = lowering->graph;
    RigidLinks links;
    if (!xf_find_rigid_links(lowering, &links))
        return NULL;
    Vector *sums = NEW_ARRAY(lowering->scratch, Vector, lowering->params.count);
    Transform onwards = xf_transform_identity(); // from the link's end to the path's
    for (size_t i = links.count; i-- > 0;) {
        const Matrix *link = &links.items[i].matrix;
        Derivatives derivatives = derivatives_of(lowering, link);
        for (size_t column = 0; column < lowering->params.count; column++) {
            xf_differentiate(&derivatives, lowering->params.items[column]->first_slot);
            Vector own = angular_velocity(&derivatives, link);
            sums[column] = xf_vector_add(graph, sums[column],
                                         xf_matrix_apply_linear(graph, &onwards.matrix, own));
        }
        onwards = xf_then(graph, &links.items[i], &onwards);
    }
    return sums;
}

bool xf_lower_jacobian(Lowering *lowering, const IrRef *in, IrRef *out) {
    (void)in;
    if (!xf_require_affine(lowering) || !xf_require_rigid(lowering) || !require_scalars(lowering))
        return false;
    const Matrix *m = &lowering->folded->matrix;
    size_t columns = lowering->params.count;
    Derivatives derivatives = derivatives_of(lowering, m);
    if (derivatives.nodes.count > WORK_LIMIT / columns) {
        xf_error(&lowering->program->diagnostics, lowering->field->span, "limit",
                 "a Jacobian's params times its path's operations are at most %d, and this has %zu "
                 "and %zu",
                 WORK_LIMIT, columns, derivatives.nodes.count);
        return false;
    }
    const Vector *by_links = angular_velocities_by_links(lowering);
    for (size_t column = 0; column < columns; column++) {
        xf_differentiate(&derivatives, lowering->params.items[column]->first_slot);
        Vector rates[2] = {rate_of_column(&derivatives, m, 3),
                           by_links ? by_links[column] : angular_velocity(&derivatives, m)};
        for (size_t half = 0; half < 2; half++) {
            IrRef rate[3];
            xf_lower_row(lowering, rates[half].at, 3, rate);
            for (size_t i = 0; i < 3; i++)
                out[(3 * half + i) * columns + column] = rate[i];
        }
    }
    return true;
}
