// Little-endian records of a fixed size, with no header. KITTI's and nuScenes' scans are two cases.
#include "tools/pointfile/binary.h"
#include "tools/pointfile/columns.h"
#include "tools/pointfile/format.h"
#include "tools/pointfile/scan.h"
#include "tools/pointfile/stream.h"
#include "tools/pointfile/visible.h"
#include "tools/pointfile/words.h"

static Geometry lay_out(Job *job, FieldType type, size_t stride) {
    const PointOptions *options = job->options;
    Columns columns = xf_choose_columns(job, NULL, WHOLE_FILE);
    Geometry geometry = {0};
    for (int slot = 0; slot < SLOT_COUNT; slot++) {
        if (columns.of[slot] == NO_COLUMN)
            continue;
        size_t at = options->offset + columns.of[slot] * type.size;
        if (options->offset > stride || at + type.size > stride)
            xf_refuse_options(job, "%s would be at bytes %zu to %zu, but --stride is %zu",
                              xf_slot_name(slot), at, at + type.size - 1, stride);
        xf_add_coordinate(job, WHOLE_FILE, &geometry, slot,
                          (Coordinate){.type = type, .at = at, .stride = stride});
    }
    xf_complete_geometry(job, WHOLE_FILE, &geometry);
    return geometry;
}

_Noreturn static void refuse_remainder(Job *job, uint64_t size, size_t stride) {
    bool like_nuscenes = stride == KITTI_STRIDE && size % NUSCENES_STRIDE == 0;
    xf_refuse(job, (PointPlace){.byte = size - size % stride, .binary = true}, "truncated",
              "the last record has only %" PRIu64 " of its %zu bytes\n%s", size % stride, stride,
              like_nuscenes ? "20-byte records would fit: if it has those, give --stride 20"
                            : "if its records have another size, give --format raw and --stride");
}

static void convert_records(Job *job, FieldType type, size_t stride) {
    Geometry geometry = lay_out(job, type, stride);
    job->outcome.format = xf_format(job->arena, "%s, %zu-byte records of %s", job->outcome.format,
                                    stride, xf_number_type_name(job, type));
    if (job->files->input_size % stride != 0)
        refuse_remainder(job, job->files->input_size, stride);
    uint64_t count = job->options->visible ? xf_move_visible_records(job, &geometry, stride)
                                           : xf_move_records(job, &geometry, stride, UINT64_MAX);
    size_t left = xf_length(xf_peek(job, stride));
    if (left > 0)
        refuse_remainder(job, count * stride + left, stride);
}

void xf_convert_raw(Job *job) {
    FieldType type = FLOAT32;
    if (job->options->stride == 0)
        xf_refuse_options(job, "raw records need --stride, their size in bytes");
    if (job->options->type && !xf_number_type_named(xf_chars_of(job, job->options->type), &type))
        xf_refuse_options(job, "--type takes f32, f64, or an integer type from i8 and u8 to u64");
    convert_records(job, type, job->options->stride);
}

void xf_convert_kitti(Job *job) {
    if (!job->options->format)
        xf_question_scan(job);
    convert_records(job, FLOAT32, KITTI_STRIDE);
}

void xf_convert_nuscenes(Job *job) {
    convert_records(job, FLOAT32, NUSCENES_STRIDE);
}
