// --columns takes three forms: what each column is ("_,x,y,z"), or else where x, y, z and perhaps
// nx, ny, nz are, by number ("2,3,4") or by name ("easting,northing,height").
#include "tools/pointfile/columns.h"

#include "tools/pointfile/names.h"
#include "tools/pointfile/words.h"

typedef enum { BY_ROLE, BY_NUMBER, BY_NAME } ListForm;

int xf_slot_in_column(const Columns *columns, size_t column) {
    for (int slot = 0; slot < SLOT_COUNT; slot++)
        if (columns->of[slot] == column)
            return slot;
    return NO_SLOT;
}

Header xf_header_of(Chars line, char delimiter) {
    Header header = {line, delimiter, false};
    Cells cells = xf_cells_of(line, delimiter);
    for (Name name; xf_take_name(&cells, &name);)
        header.open |= xf_names_the_rest(&name);
    return header;
}

size_t xf_count_names(Header header) {
    Cells cells = xf_cells_of(header.line, header.delimiter);
    size_t count = 0;
    for (Name name; xf_take_name(&cells, &name) && !xf_names_the_rest(&name);)
        count++;
    return count;
}

static Columns no_columns(void) {
    Columns columns;
    for (int slot = 0; slot < SLOT_COUNT; slot++)
        columns.of[slot] = NO_COLUMN;
    return columns;
}

static bool has_positions(const Columns *columns) {
    return columns->of[0] != NO_COLUMN && columns->of[1] != NO_COLUMN &&
           columns->of[2] != NO_COLUMN;
}

typedef int SlotOfName(const Name *name, const Convention *source);

// Fills in the slots that have no column yet. Sets `*repeated` to one that two columns claim.
static void assign(const Job *job, Header header, SlotOfName *slot_of, Columns *columns,
                   int *repeated) {
    Columns earlier = *columns;
    Cells cells = xf_cells_of(header.line, header.delimiter);
    Name name;
    for (size_t column = 0; column < MOST_COLUMNS && xf_take_name(&cells, &name); column++) {
        int slot = slot_of(&name, job->motion->from);
        if (slot == NO_SLOT || earlier.of[slot] != NO_COLUMN)
            continue;
        *repeated = columns->of[slot] == NO_COLUMN ? *repeated : slot;
        columns->of[slot] = column;
    }
}

// A plain name counts before an alias.
static Columns find_roles(const Job *job, Header header, int *repeated) {
    Columns columns = no_columns();
    assign(job, header, xf_slot_of_plain_name, &columns, repeated);
    assign(job, header, xf_slot_of_alias, &columns, repeated);
    return columns;
}

// Where nothing is called x, y and z, a less sure kind of name will do if it gives all three.
static Columns find_geometry(const Job *job, Header header, int *repeated) {
    static SlotOfName *const kinds[] = {xf_slot_of_loose_name, xf_slot_of_compass_name};
    Columns columns = find_roles(job, header, repeated);
    for (size_t i = 0; i < COUNT_OF(kinds) && !has_positions(&columns); i++) {
        Columns found = no_columns();
        int twice = NO_SLOT;
        assign(job, header, kinds[i], &found, &twice);
        if (has_positions(&found) && (columns.of[0] == NO_COLUMN || columns.of[0] == found.of[0])) {
            memcpy(columns.of, found.of, 3 * sizeof found.of[0]);
            *repeated = twice == NO_SLOT ? *repeated : twice;
        }
    }
    return columns;
}

static size_t find_name(Header header, Chars wanted) {
    Cells cells = xf_cells_of(header.line, header.delimiter);
    Name name;
    for (size_t column = 0; column < MOST_COLUMNS && xf_take_name(&cells, &name); column++)
        if (xf_same_word(name.whole, wanted) || xf_same_word(name.plain, wanted))
            return column;
    return NO_COLUMN;
}

static ListForm form_of(Job *job, Header list) {
    int repeated = NO_SLOT;
    Columns roles = find_roles(job, list, &repeated);
    if (repeated != NO_SLOT)
        xf_refuse_options(job, "--columns has %s twice", xf_slot_name(repeated));
    if (has_positions(&roles))
        return BY_ROLE;
    Shape shape = xf_shape_of(list.line, list.delimiter);
    if (shape.cells != 3 && shape.cells != 6)
        xf_refuse_options(job, "--columns must say where x, y and z are\n"
                               "give what each column is, as in _,x,y,z,nx,ny,nz; or three or six "
                               "column numbers or names, as in 2,3,4");
    return shape.numbers == shape.cells ? BY_NUMBER : BY_NAME;
}

// Fills in what it can, and returns the first entry that it cannot; or NULL chars.
static Chars look_up(Header list, const Header *header, Columns *columns) {
    *columns = no_columns();
    Cells cells = xf_cells_of(list.line, list.delimiter);
    Name entry;
    for (int slot = 0; slot < SLOT_COUNT && xf_take_name(&cells, &entry); slot++) {
        uint64_t number = 0;
        if (xf_read_count(entry.whole, &number) && number >= 1 && number <= MOST_COLUMNS)
            columns->of[slot] = (size_t)number - 1;
        else if (header)
            columns->of[slot] = find_name(*header, entry.whole);
        if (columns->of[slot] == NO_COLUMN)
            return entry.whole;
    }
    return (Chars){0};
}

bool xf_names_geometry(Job *job, Header header) {
    Header list = {job->columns_option, ',', false};
    Columns columns = find_geometry(job, header, &(int){NO_SLOT});
    if (list.line.begin && form_of(job, list) == BY_NAME)
        return !look_up(list, &header, &columns).begin;
    return has_positions(&columns);
}

// Where the header has the same names, "x,y,z" picks those columns, wherever they stand.
static bool picks_by_name(const Job *job, Header list, Header header) {
    Columns given = find_roles(job, list, &(int){NO_SLOT});
    Columns named = find_roles(job, header, &(int){NO_SLOT});
    size_t count = xf_count_names(list);
    bool picks = count <= SLOT_COUNT;
    for (size_t slot = 0; picks && slot < count; slot++)
        picks = given.of[slot] == slot && named.of[slot] != NO_COLUMN;
    return picks;
}

bool xf_columns_are_roles(Job *job, const Header *header) {
    if (!job->options->columns)
        return false;
    Header list = xf_header_of(job->columns_option, ',');
    return form_of(job, list) == BY_ROLE && !(header && picks_by_name(job, list, *header));
}

static Columns by_role(Job *job, Header list, const Header *header, PointPlace place) {
    Columns given = find_roles(job, list, &(int){NO_SLOT});
    if (!header)
        return given;
    Columns named = find_roles(job, *header, &(int){NO_SLOT});
    size_t picked = picks_by_name(job, list, *header) ? xf_count_names(list) : 0;
    for (size_t slot = 0; slot < picked; slot++)
        given.of[slot] = named.of[slot];
    if (has_positions(&named) && memcmp(given.of, named.of, 3 * sizeof given.of[0]) != 0)
        xf_caution(job, place, "assumed",
                   "--columns overrides this header: x, y and z are columns %zu, %zu and %zu",
                   given.of[0] + 1, given.of[1] + 1, given.of[2] + 1);
    return given;
}

static Columns from_list(Job *job, Header list, const Header *header, PointPlace place) {
    ListForm form = form_of(job, list);
    if (form == BY_ROLE)
        return by_role(job, list, header, place);
    Columns columns;
    Chars unknown = look_up(list, header, &columns);
    if (unknown.begin && form == BY_NUMBER)
        xf_refuse_options(job, "--columns counts from 1, so there is no column %s",
                          xf_excerpt(job, unknown));
    if (unknown.begin)
        xf_refuse(job, WHOLE_FILE, "missing-field",
                  "no header has the names that --columns gives, '%s'", xf_excerpt(job, list.line));
    for (int slot = 0; slot < SLOT_COUNT; slot++)
        for (int other = 0; other < slot; other++)
            if (columns.of[slot] != NO_COLUMN && columns.of[slot] == columns.of[other])
                xf_refuse_options(job, "--columns has column %zu twice", columns.of[slot] + 1);
    return columns;
}

Columns xf_choose_columns(Job *job, const Header *header, PointPlace place) {
    if (job->columns_option.begin)
        return from_list(job, xf_header_of(job->columns_option, ','), header, place);
    Columns columns = no_columns();
    for (size_t axis = 0; axis < 3; axis++)
        columns.of[axis] = axis;
    int repeated = NO_SLOT;
    if (header)
        columns = find_geometry(job, *header, &repeated);
    if (repeated != NO_SLOT)
        xf_refuse(job, place, "ambiguous",
                  "two columns are both %s\nchoose with --columns, as in 1,2,3",
                  xf_slot_name(repeated));
    return columns;
}
