#include "tools/pointfile/visible.h"

#include "tools/pointfile/binary.h"
#include "tools/pointfile/stream.h"

static size_t sift(Job *job, double (*points)[3], size_t *indices, size_t count) {
    size_t kept = job->motion->find_visible(job->motion->context, points, indices, count);
    job->outcome.unseen += count - kept;
    return kept;
}

bool xf_keep_if_visible(Job *job, const Row *row) {
    double point[3] = {0};
    for (const Mark *mark = row->marks; mark < row->marks + row->count; mark++)
        if (mark->slot / 3 == TRIPLE_POSITION)
            point[mark->slot] = mark->value;
    if (sift(job, &point, &(size_t){0}, 1) == 1)
        return true;
    xf_drop(job, job->in.line_size);
    job->in.line_size = 0;
    return false;
}

// Packs the visible ones together at the start, and returns how many they are.
static size_t sift_records(Job *job, const Geometry *geometry, char *records, size_t size,
                           size_t count) {
    double points[BLOCK][3];
    size_t indices[BLOCK];
    for (size_t i = 0; i < count; i++)
        for (int axis = 0; axis < 3; axis++)
            points[i][axis] = xf_load_number(records + i * size + geometry->slots[axis].at,
                                             geometry->slots[axis].type, geometry->big_endian);
    size_t kept = sift(job, points, indices, count);
    for (size_t i = 0; i < kept; i++)
        memmove(records + i * size, records + indices[i] * size, size);
    return kept;
}

uint64_t xf_move_visible_records(Job *job, const Geometry *geometry, size_t size) {
    for (uint64_t total = 0;;) {
        Chars held = xf_peek(job, size);
        size_t count = xf_length(held) / size < BLOCK ? xf_length(held) / size : BLOCK;
        if (count == 0)
            return total;
        size_t kept = sift_records(job, geometry, held.begin, size, count);
        xf_move_fields(job, geometry, held.begin, kept, &WHOLE_FILE);
        xf_pass(job, kept * size);
        xf_drop(job, (count - kept) * size);
        total += count;
    }
}
