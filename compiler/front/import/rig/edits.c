#include "front/import/rig/edits.h"

#include <stdlib.h>
#include <string.h>

#include "front/import/transcript.h"

static int compare_edits(const void *a, const void *b) {
    Span first = ((const Edit *)a)->span;
    Span second = ((const Edit *)b)->span;
    if (first.source != second.source)
        return strcmp(first.source->name, second.source->name);
    return (first.offset > second.offset) - (first.offset < second.offset);
}

bool xf_finish_edits(Edits *edits, size_t earlier) {
    bool possible = edits->count > earlier;
    for (size_t i = earlier; i < edits->count; i++)
        possible &= edits->items[i].span.source && !xf_is_transcript(edits->items[i].span.source);
    if (possible)
        qsort(edits->items + earlier, edits->count - earlier, sizeof(Edit), compare_edits);
    for (size_t i = earlier + 1; possible && i < edits->count; i++) // an alias shares its numbers
        possible = compare_edits(&edits->items[i - 1], &edits->items[i]) != 0;
    if (!possible)
        edits->count = earlier;
    return possible;
}
