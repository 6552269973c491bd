// What the words above a table's rows say of its columns, beyond where x, y and z are.
#include "tools/pointfile/names.h"
#include "tools/pointfile/remarks.h"
#include "tools/pointfile/table.h"
#include "tools/pointfile/words.h"

// A line of text, counted as if it were a header.
typedef struct {
    size_t names, known; // known: names that columns often have
    bool starts_with_key;
    bool is_list; // single words between delimiters
} Wording;

static Wording wording_of(Header line) {
    Wording wording = {.is_list = line.delimiter != ' '};
    Cells cells = xf_cells_of(line.line, line.delimiter);
    for (Name name; xf_take_name(&cells, &name) && !xf_names_the_rest(&name); wording.names++) {
        wording.known += xf_names_a_column(&name);
        wording.starts_with_key |= wording.names == 0 && xf_names_a_key(&name);
        Shape shape = xf_shape_of(name.stem, ' ');
        wording.is_list &= shape.cells == 1 && shape.number_like == 0;
    }
    return wording;
}

static bool is_mostly_known(Wording wording) {
    return wording.known >= 2 && 2 * wording.known >= wording.names;
}

// A comment may only speak of x, y and z. It is a header if it fits the rows, or their start.
bool xf_comment_heads_rows(Job *job, Header *comment, Chars first_row) {
    size_t width = xf_best_shape(job, first_row).cells;
    Wording wording = wording_of(*comment);
    if (wording.names == width || wording.names == xf_shape_of(first_row, ' ').cells)
        return true;
    comment->open |= wording.starts_with_key && is_mostly_known(wording);
    return comment->open && wording.names < width;
}

void xf_question_comment(Job *job, PointPlace place, Chars comment, size_t width) {
    Header line = {comment, ' ', false};
    for (const char *delimiter = ";|\t,"; *delimiter && line.delimiter == ' '; delimiter++)
        if (xf_shape_of(comment, *delimiter).cells >= 3)
            line.delimiter = *delimiter;
    Wording wording = wording_of(line);
    if (wording.names < 3 || xf_shape_of(comment, line.delimiter).numbers > 0)
        return;
    bool fits = wording.names == width;
    bool keyed = wording.starts_with_key && width > 3;
    if ((fits || keyed) && is_mostly_known(wording))
        xf_refuse(job, place, "ambiguous",
                  "this comment, '%s', names columns, and not x, y and z first\n"
                  "--columns says where they are, as in 2,3,4",
                  xf_excerpt(job, comment));
    if (fits && (keyed || wording.is_list))
        xf_caution(job, place, "assumed",
                   "this comment may name the columns, but the first three are taken for x, y and "
                   "z\n--columns says where they are");
}

void xf_question_title(Job *job, PointPlace place, Header title, size_t width) {
    Cells cells = xf_cells_of(title.line, title.delimiter);
    size_t names = 0;
    bool names_axis = false;
    bool prose = title.delimiter == ' ';
    for (Cell cell; xf_take_cell(&cells, &cell);) {
        names += xf_length(cell.text) > 0;
        prose |= xf_shape_of(cell.text, ' ').cells > 1;
        names_axis |= xf_is_one_of(cell.text, "x y z id east easting north northing lat latitude");
    }
    if (names < 3 || names + 1 < width || names > width)
        return;
    if (!prose || names_axis || is_mostly_known(wording_of(title)))
        xf_refuse(
            job, place, "ambiguous",
            "this header, '%s', does not name x, y and z\n"
            "give their names or numbers, as in --columns 1,2,3; that also serves if it is a title",
            xf_excerpt(job, title.line));
    if (names == width && (width > 3 || title.delimiter != ' ' ||
                           xf_is_digit(title.line.begin[*title.line.begin == '-'])))
        xf_caution(job, place, "assumed",
                   "this line is taken for a title, and the first three columns for x, y and z\n"
                   "--columns says where they are");
}

// Columns stay where they are, so Easting holds x, whichever way x now points.
static void check_compass_name(Job *job, PointPlace place, const Name *name, int axis) {
    const Convention *from = job->motion->from;
    const Convention *to = job->motion->to;
    if (job->options->columns || xf_slot_of_compass_name(name, from) != axis ||
        xf_slot_of_loose_name(name, from) == axis ||
        (to->kind == CONVENTION_SPACE && to->axes[axis] == from->axes[axis]))
        return;
    xf_caution(job, place, "stale-header",
               "the header is kept, and is now out of date: '%s' holds the %s of `%s`\n`%s` has %s",
               xf_excerpt(job, name->whole), xf_slot_name(axis), to->name, to->name,
               xf_describe_convention(job->arena, to));
}

void xf_check_header(Job *job, PointPlace place, Header header, const Columns *columns) {
    Cells cells = xf_cells_of(header.line, header.delimiter);
    Name name;
    for (size_t column = 0; xf_take_name(&cells, &name) && !xf_names_the_rest(&name); column++) {
        int slot = xf_slot_in_column(columns, column);
        if (slot != NO_SLOT && slot / 3 == TRIPLE_POSITION) {
            xf_check_stated_unit(job, place, name.unit);
            check_compass_name(job, place, &name, slot);
        }
    }
}

static void name_spare_columns(Job *job, const TableForm *table, Header names, PointPlace place,
                               SpareFields *fields) {
    Cells cells = xf_cells_of(names.line, names.delimiter);
    Name name;
    for (size_t column = 0;
         column < MOST_COLUMNS && xf_take_name(&cells, &name) && !xf_names_the_rest(&name);
         column++) {
        if (column == fields->count)
            APPEND(job->arena, *fields,
                   (SpareField){.name = {name.stem.begin, name.stem.begin},
                                .coordinate = {.type = FLOAT64, .at = column},
                                .slot = NO_SLOT});
        if (xf_slot_in_column(&table->columns, column) == NO_SLOT &&
            !xf_is_one_of(name.stem, "_")) {
            fields->items[column].name = name.stem;
            fields->items[column].place = place;
        }
    }
}

SpareFields xf_spare_columns(Job *job, const TableForm *table) {
    const Header *header = table->header.line.begin ? &table->header : NULL;
    SpareFields fields = {0};
    if (header)
        name_spare_columns(job, table, *header, xf_at_line(table->header_line), &fields);
    if (xf_columns_are_roles(job, header))
        name_spare_columns(job, table, xf_header_of(job->columns_option, ','), WHOLE_FILE, &fields);
    return fields;
}

void xf_check_row_of_units(Job *job, PointPlace place, Header units, const Columns *columns) {
    Cells cells = xf_cells_of(units.line, units.delimiter);
    Cell cell;
    for (size_t column = 0; xf_take_cell(&cells, &cell); column++) {
        int slot = xf_slot_in_column(columns, column);
        bool bracketed = xf_length(cell.text) > 2 && strchr("([", *cell.text.begin);
        if (slot != NO_SLOT && slot / 3 == TRIPLE_POSITION)
            xf_check_stated_unit(job, place,
                                 (Chars){cell.text.begin + bracketed, cell.text.end - bracketed});
    }
}
