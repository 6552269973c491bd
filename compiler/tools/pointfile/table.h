// Text with a point on each line: xyz and csv, which differ only in name.
//
// preamble.c looks at the start of the file, once, to find the header and the first row. dialect.c
// finds the delimiter and the decimal mark there, and heading.c and unnamed.c look for signs that
// the columns are not what they seem. table.c then holds every row to what was found.
#pragma once

#include "tools/pointfile/attribute.h"
#include "tools/pointfile/cell.h"
#include "tools/pointfile/columns.h"
#include "tools/pointfile/numeral.h"

typedef struct {
    char delimiter;
    NumeralStyle style;
    Columns columns;
    Header header; // a copy; empty if there is none
    uint64_t header_line;
    uint64_t first_line; // of the rows; UINT64_MAX if there are none
    uint64_t count_line; // where a count of the rows stands above them, or 0
    uint64_t count;
    uint64_t title_count; // lines above the rows that are not comments, nor any of these
} TableForm;

TableForm xf_read_preamble(Job *job);

// The delimiters to try, best first, as a string.
const char *xf_delimiters(const Job *job);
// The split that finds three numbers, or else the most.
Shape xf_best_shape(const Job *job, Chars line);

// In these, `rows` is a sample of whole lines, from the first row on.
bool xf_take_row(Chars *rows, Chars *row);
char xf_choose_delimiter(const Job *job, Chars rows, const Header *header);
NumeralStyle xf_choose_style(Job *job, const TableForm *table, Chars rows);

// For a comment that names x, y and z. It may turn out to be open.
bool xf_comment_heads_rows(Job *job, Header *comment, Chars first_row);
// The other columns, as the header or --columns names them.
SpareFields xf_spare_columns(Job *job, const TableForm *table);
// These warn of units that are not the frames', and of names that go stale.
void xf_check_header(Job *job, PointPlace place, Header header, const Columns *columns);
void xf_check_row_of_units(Job *job, PointPlace place, Header units, const Columns *columns);

// For a table with no header, whose rows have `width` cells. Each stops or warns if what it is
// given speaks against taking the first three columns for x, y and z.
void xf_question_title(Job *job, PointPlace place, Header title, size_t width);
void xf_question_comment(Job *job, PointPlace place, Chars comment, size_t width);
void xf_question_columns(Job *job, const TableForm *table, Chars rows);
