// Which columns hold the geometry: those that --columns gives, or the header names, or the first.
#pragma once

#include "tools/pointfile/geometry.h"

#define NO_COLUMN SIZE_MAX

enum { MOST_COLUMNS = 100000 };

typedef struct {
    size_t of[SLOT_COUNT]; // from 0, or NO_COLUMN
} Columns;

// A line that names columns.
typedef struct {
    Chars line;
    char delimiter;
} Header;

size_t xf_count_names(Header header);

// Whether it names x, y and z, or the columns that --columns asks for by name.
bool xf_names_geometry(Job *job, Header header);

// The header, which may be NULL, is one of which that is true.
Columns xf_choose_columns(Job *job, const Header *header, PointPlace place);
