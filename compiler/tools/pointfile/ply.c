// What the ASCII and the binary bodies of a PLY file have in common.
#include "tools/pointfile/ply.h"

#include "tools/pointfile/binary.h"
#include "tools/pointfile/format.h"
#include "tools/pointfile/words.h"

size_t xf_items_per_corner(Job *job, const Property *list, uint64_t count, uint64_t corners) {
    if (list->list == LIST_CORNERS)
        return 1;
    if (count == 0 || corners < 2)
        return 0;
    bool divides = count % corners == 0;
    if (divides && list->list == LIST_OTHER)
        xf_caution(job, xf_at_line(list->line), "assumed",
                   "the list '%s' is reversed with the corners where its length is a multiple of "
                   "theirs",
                   list->name);
    if (!divides && list->list == LIST_PER_CORNER)
        xf_caution(job, xf_at_line(list->line), "not-converted",
                   "the list '%s' is left as it is where its length is no multiple of the corners'",
                   list->name);
    return divides ? (size_t)(count / corners) : 0;
}

static bool ends_strip(double index) {
    return index < 0 || index == UINT32_MAX;
}

int xf_strip_copies(double previous, double index, double next) {
    if (ends_strip(index) || !ends_strip(previous))
        return 1;
    return index == next ? 0 : 2;
}

void xf_check_strip_length(Job *job, PointPlace place, const Property *list, uint64_t count) {
    if ((double)count > xf_largest_integer(list->count_type))
        xf_refuse(job, place, "does-not-fit",
                  "reversed, these strips have %" PRIu64 " indices, which %s cannot count\n"
                  "--winding keep leaves them as they are",
                  count, xf_number_type_name(job, list->count_type));
}

void xf_convert_ply(Job *job) {
    PlyHeader header = xf_read_ply_header(job);
    const Element *end = header.elements.items + header.elements.count;
    uint64_t claimed = 0;
    for (const Element *element = header.elements.items; element < end; element++)
        xf_check_promise(job, xf_at_line(element->line), element->count,
                         header.ascii ? element->properties.count : element->least_size, &claimed);

    for (const Element *element = header.elements.items; element < end; element++) {
        if (element->count == 0 || element->properties.count == 0)
            continue;
        if (header.ascii)
            xf_convert_ascii_element(job, element);
        else
            xf_convert_binary_element(job, element);
        job->outcome.faces += element->corners ? element->count : 0;
    }
    if (header.ascii)
        xf_pass_trailing_lines(job);
    else
        xf_pass_trailing_bytes(job);
}
