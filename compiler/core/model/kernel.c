#include "core/model/kernel.h"

const QuantityFacts *xf_quantity(Quantity quantity) {
    static const QuantityFacts facts[QUANTITY_COUNT] = {
        [QUANTITY_POINTS] = {"points", SHAPE_RECORDS, 3, 3, DETAIL_NONE, true},
        [QUANTITY_DIRECTIONS] = {"directions", SHAPE_RECORDS, 3, 3, DETAIL_NONE, false},
        [QUANTITY_NORMALS] = {"normals", SHAPE_RECORDS, 3, 3, DETAIL_NONE, false},
        [QUANTITY_TANGENTS] = {"tangents", SHAPE_RECORDS, 4, 4, DETAIL_NONE, false},
        [QUANTITY_HOMOGENEOUS] = {"homogeneous", SHAPE_RECORDS, 4, 4, DETAIL_NONE, true},
        [QUANTITY_AXIALS] = {"axials", SHAPE_RECORDS, 3, 3, DETAIL_NONE, false},
        [QUANTITY_PLANES] = {"planes", SHAPE_RECORDS, 4, 4, DETAIL_NONE, true},
        [QUANTITY_COVARIANCES] = {"covariances", SHAPE_RECORDS, 9, 9, DETAIL_NONE, false},
        [QUANTITY_ORIENTATIONS] = {"orientations", SHAPE_RECORDS, 4, 4, DETAIL_ORDER, false},
        [QUANTITY_RAYS] = {"rays", SHAPE_RECORDS, 2, 3, DETAIL_NONE, false},
        [QUANTITY_PIXELS] = {"pixels", SHAPE_RECORDS, 2, 2, DETAIL_NONE, false},
        [QUANTITY_DEPTH_IMAGE] = {"depth_image", SHAPE_RASTER, 1, 3, DETAIL_PIXEL_TYPE, true},
        [QUANTITY_PIXEL_MAP] = {"pixel_map", SHAPE_RASTER, 0, 2, DETAIL_NONE, false},
        [QUANTITY_MATRIX] = {"matrix", SHAPE_SINGLE, 0, 16, DETAIL_NOTATION, true},
        [QUANTITY_MATRICES] = {"matrices", SHAPE_BATCH, 0, 16, DETAIL_NOTATION, true},
        [QUANTITY_NORMAL_MATRIX] = {"normal_matrix", SHAPE_SINGLE, 0, 16, DETAIL_NOTATION, false},
        [QUANTITY_POSE] = {"pose", SHAPE_SINGLE, 0, 7, DETAIL_ORDER, true},
        [QUANTITY_POSES] = {"poses", SHAPE_BATCH, 0, 7, DETAIL_ORDER, true},
        [QUANTITY_JACOBIAN] = {"jacobian", SHAPE_SINGLE, 0, 6, DETAIL_NONE, false},
        [QUANTITY_JACOBIANS] = {"jacobians", SHAPE_BATCH, 0, 6, DETAIL_NONE, false},
    };
    return &facts[quantity];
}

const char *xf_type_name(NumberType type) {
    static const char *const names[TYPE_COUNT] = {"f32", "f64", "u16", "u32"};
    return names[type];
}

bool xf_has_position(Quantity quantity) {
    return quantity == QUANTITY_POINTS || quantity == QUANTITY_PIXELS;
}

bool xf_is_jacobian(Quantity quantity) {
    return quantity == QUANTITY_JACOBIAN || quantity == QUANTITY_JACOBIANS;
}

NumberType xf_compute_type(const Kernel *kernel) {
    bool wide = kernel->in_type == TYPE_F64 || kernel->out_type == TYPE_F64;
    for (size_t i = 0; i < kernel->record_params.count; i++)
        wide |= kernel->record_params.items[i].type == TYPE_F64;
    return wide ? TYPE_F64 : TYPE_F32;
}

const RecordParam *xf_record_param(const Kernel *kernel, const Param *param) {
    for (size_t i = 0; i < kernel->record_params.count; i++)
        if (kernel->record_params.items[i].param == param)
            return &kernel->record_params.items[i];
    return NULL;
}

bool xf_has_two_results(const Kernel *kernel) {
    if (kernel->field_count != 2)
        return false;
    bool pose_first = kernel->fields[0].quantity == QUANTITY_POSE;
    return kernel->fields[!pose_first].quantity == QUANTITY_POSE &&
           kernel->fields[pose_first].quantity == QUANTITY_JACOBIAN;
}
