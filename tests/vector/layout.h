// A kernel's records, as records.c sees them. layouts.py writes the table.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// The paths of layouts.py.
typedef enum { TO_SPACE, TO_PLAIN, TO_BENT, TO_CLIP, RAYS, PIXELS, MAP } Job;

typedef struct {
    size_t stride; // or 0
    size_t offset, element, numbers;
} Side;

// With one plane, unless the layout is planar. A map's `count` is its width, and it has three rows.
typedef size_t Run(const void *params, void *const *in, void *const *out, size_t *indices,
                   size_t count);

typedef struct {
    const char *declaration, *from, *to;
    Run *run; // NULL where the library makes the kernel
    Job job;
    Side in, out;
    bool planar, two_layouts, visible, threads;
    size_t copy_count;
    struct {
        size_t size, from, to;
    } copies[3];
} Layout;

enum { MAP_ROWS = 3 };

extern const Layout layouts[];
extern const size_t layout_count;

// The table, or library.c, makes the kernel ready, and runs it.
void open_kernel(const Layout *layout, const char *backend);
size_t run_kernel(const Layout *layout, const void *params, void *const *in, void *const *out,
                  size_t *indices, size_t count);
