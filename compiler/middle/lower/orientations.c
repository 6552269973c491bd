// Bodies' quaternions. A body's rotation R becomes Q R C⁻¹, where Q is the path's orthogonal part
// and C the change of the body's own axes. Both may be mirrors, and negating both changes nothing,
// so each is made a rotation, and the result is a product of three quaternions.
#include "core/algebra/quaternion.h"
#include "core/model/names.h"
#include "middle/lower/lowering.h"

// A param that scales is taken to be positive. 0 where nothing can be said.
static int orientation_of_path(const Lowering *lowering) {
    int orientation = xf_linear_part(lowering->graph, lowering->folded).orientation;
    Factors factors;
    return orientation == 0 && xf_factor_by_steps(lowering, &factors) ? factors.orientation
                                                                      : orientation;
}

static void refuse_mirror(Lowering *lowering, int orientation) {
    const Field *field = lowering->field;
    const Convention *from = lowering->from;
    const Convention *to = lowering->to;
    if (orientation == 0) {
        xf_refuse_meaning(lowering, "params may mirror");
        return;
    }
    Diagnostic *error = xf_refuse_meaning(
        lowering, orientation < 0 ? "changes the hand, so each body would become a mirror image"
                                  : "keeps the hand, while `of` changes each body's");
    if (orientation > 0) {
        xf_note(error, NOWHERE, "name two conventions of the same hand after `of`");
        return;
    }
    bool ends_fit = from->left_handed != to->left_handed && from->compass == to->compass &&
                    from->axes[0] != DIRECTION_NONE && to->axes[0] != DIRECTION_NONE;
    if (ends_fit && !field->body_from)
        xf_note(error, NOWHERE, "say how the body's own axes change, as in `of %s to %s`",
                xf_spell_name(lowering->scratch, from->name),
                xf_spell_name(lowering->scratch, to->name));
    else
        xf_note(error, NOWHERE,
                "say how the body's own axes change with `of A to B`, where one "
                "convention is left-handed and the other right-handed");
}

static Transform change_of_body(Graph *graph, const Field *field) {
    if (!field->body_from)
        return xf_transform_identity();
    return xf_change_of_convention(graph, field->body_to, field->body_from, DIRECTION_NONE);
}

bool xf_lower_orientations(Lowering *lowering, const IrRef *in, IrRef *out) {
    Graph *graph = lowering->graph;
    Matrix rotation;
    if (!xf_require_rotation(lowering, &rotation))
        return false;
    Transform back = change_of_body(graph, lowering->field);
    int orientation = orientation_of_path(lowering);
    if (orientation != back.orientation) {
        refuse_mirror(lowering, orientation);
        return false;
    }
    Matrix body = xf_linear_over(graph, &back.matrix, xf_times(back.scale, xf_real(orientation)));
    Quaternion before = xf_quaternion_of(graph, &body);
    Quaternion after = xf_quaternion_of(graph, &rotation);

    // The product is linear in the record's quaternion, so it is one 4x4 matrix.
    int first = lowering->field->order == ORDER_WXYZ ? 0 : 1;
    Matrix m;
    for (int column = 0; column < 4; column++) {
        Quaternion unit = {0};
        unit.at[(first + column) % 4] = xf_number(1);
        Quaternion image =
            xf_quaternion_product(graph, after, xf_quaternion_product(graph, unit, before));
        for (int row = 0; row < 4; row++)
            m.at[row][column] = image.at[(first + row) % 4];
    }
    xf_lower_four(lowering, &m, in, out);
    return true;
}
