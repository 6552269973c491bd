// PLY: a header that declares elements and their properties, then each element's records in turn.
#pragma once

#include "tools/pointfile/geometry.h"

typedef enum {
    LIST_NONE, // a scalar
    LIST_OTHER,
    LIST_CORNERS,    // a face's vertex indices
    LIST_PER_CORNER, // one that is known to have something for each of them
    LIST_STRIPS,
} ListRole;

typedef struct {
    const char *name;
    uint64_t line;
    FieldType type, count_type;
    ListRole list;
    int slot;
} Property;

typedef struct {
    const char *name;
    uint64_t line, count;
    LIST(Property) properties;
    Geometry geometry; // a coordinate's `at` is its offset in a record whose lists are empty
    size_t least_size; // of a binary record
    size_t list_count;
    const Property *corners; // its LIST_CORNERS or LIST_STRIPS, or NULL
    bool reversed;
} Element;

typedef struct {
    bool ascii, big_endian;
    LIST(Element) elements;
} PlyHeader;

// Where a list's items lie in a record, in bytes from its start.
typedef struct {
    size_t begin, end;
    uint64_t count;
} ListPlace;

// Passes the header.
PlyHeader xf_read_ply_header(Job *job);

void xf_convert_ascii_element(Job *job, const Element *element);
void xf_convert_binary_element(Job *job, const Element *element);

// How many of a face's `count` items in this list belong to each corner; 0 to leave it alone.
size_t xf_items_per_corner(Job *job, const Property *list, uint64_t count, uint64_t corners);

// A strip is turned over by shifting it by one place: its first index is doubled, or if it is
// already, made single. So twice is no change. Says how often to write an index: 0, 1 or 2 times.
// Before the list's start and after its end, the neighbour is -1.
int xf_strip_copies(double previous, double index, double next);
// Refuses a list that has grown beyond its count's type.
void xf_check_strip_length(Job *job, PointPlace place, const Property *list, uint64_t count);
