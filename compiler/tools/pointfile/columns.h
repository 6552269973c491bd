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
    bool open; // rows may go on beyond its names
} Header;

// NO_SLOT for a column that holds no geometry.
int xf_slot_in_column(const Columns *columns, size_t column);

Header xf_header_of(Chars line, char delimiter);
// Up to any name that stands for all the rest.
size_t xf_count_names(Header header);

// Whether it names x, y and z, or the columns that --columns asks for by name.
bool xf_names_geometry(Job *job, Header header);

// Whether --columns says what each column is, and so stands in for a header's names.
bool xf_columns_are_roles(Job *job, const Header *header);

// The header, which may be NULL, is one of which that is true.
Columns xf_choose_columns(Job *job, const Header *header, PointPlace place);
