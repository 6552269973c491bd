// The runner calls kernels in every awkward way, and compares what they give with limits that the
// reference worked out. It knows no geometry, and needs only libc, so that it also cross-compiles.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

enum { NAME_SIZE = 64, PLANE_LIMIT = 9 };

typedef enum { RECORDS, RASTER, SINGLE, BATCH } Shape;
typedef enum { PACKED, STRIDED, PLANAR } Layout;
typedef enum { F32, F64, U16 } Type;

typedef struct {
    double *at;
    size_t count;
} Numbers;

typedef struct {
    size_t column, row; // of a pixel
    Numbers inputs;
    // For each acceptable answer, the least and the most that each output may be; NaN for NaN. With
    // no answers, anything will do.
    Numbers limits;
} Record;

typedef struct {
    Numbers params;
    Record *records; // repeated, to make up any count
    size_t record_count;
} Round;

// What goes into a kernel, or what comes out.
typedef struct {
    Type type;
    size_t size;    // of a record, or of an element of a plane
    Numbers places; // of each number: its byte offset, or its plane
} Side;

typedef struct {
    char name[NAME_SIZE];
    Shape shape;
    Layout layout;
    Side in, out;
    Type param_type;
    bool threads, streams;
    Round *rounds;
    size_t round_count;
} Case;

bool read_case(FILE *file, Case *test); // false at the end
void free_case(Case *test);

// The arguments of any kernel. A batch has its params as `in`.
typedef struct {
    const void *params, *in;
    void *out;
    size_t count, height, row_bytes; // a raster's width is `count`
} Call;

// A back end: generated.c or library.c. It says why if there is no such kernel, and returns NULL.
typedef struct Kernel Kernel;
bool open_backend(int argument_count, char **arguments);
void close_backend(void);
Kernel *open_kernel(const char *name);
void call_kernel(const Kernel *kernel, const Call *call);
void close_kernel(Kernel *kernel);

// system.c. Memory with a page on each side that may not be touched, where the system has such.
typedef struct {
    unsigned char *begin, *end;
} Region;

Region new_region(size_t size);
void free_region(Region region);
// From now on, a crash prints the report.
void report_crashes(void);

// What is being tried, and then what went wrong.
enum { REPORT_SIZE = 512 };
extern char report[REPORT_SIZE];

// `twin` is the same kernel without threads, or NULL.
bool try_case(const Case *test, const Kernel *kernel, const Kernel *twin);

// For generated code: a table that the test writes, ending with {0}.
typedef struct {
    const char *name;
    void (*call)(const Call *call);
} Entry;

extern const Entry entries[];
