// --columns takes three forms: what each column is ("_,x,y,z"), or else where x, y, z and perhaps
// nx, ny, nz are, by number ("2,3,4") or by name ("easting,northing,height").
#include "tools/pointfile/columns.h"

#include <strings.h>

#include "tools/pointfile/cell.h"
#include "tools/pointfile/numeral.h"
#include "tools/pointfile/words.h"

typedef enum { BY_ROLE, BY_NUMBER, BY_NAME } ListForm;

// Among words, a unit in brackets belongs to the name before it.
static bool take_name(Cells *cells, Chars *name) {
    Cell cell;
    do {
        if (!xf_take_cell(cells, &cell))
            return false;
    } while (cells->delimiter == ' ' && (*cell.text.begin == '[' || *cell.text.begin == '('));
    *name = cell.text;
    return true;
}

size_t xf_count_names(Header header) {
    Cells cells = xf_cells_of(header.line, header.delimiter);
    size_t count = 0;
    for (Chars name; take_name(&cells, &name);)
        count++;
    return count;
}

// "X [m]" is "X".
static Chars without_unit(Chars name) {
    char *end = name.begin;
    while (end < name.end && *end != '(' && *end != '[')
        end++;
    return xf_trim((Chars){name.begin, end});
}

// What other programs call them, once all but letters and digits is taken out.
static int slot_of_alias(Chars name) {
    static const char *const aliases[] = {
        "x posx positionx pointx points0 xm xmm xcoord",
        "y posy positiony pointy points1 ym ymm ycoord",
        "z posz positionz pointz points2 zm zmm zcoord",
        "nx normalx normx normals0",
        "ny normaly normy normals1",
        "nz normalz normz normals2",
    };
    char letters[16];
    size_t count = 0;
    for (const char *at = name.begin; at < name.end && count < sizeof letters; at++)
        if (!strchr(" _-.:'", *at))
            letters[count++] = *at;
    for (int slot = 0; slot < (int)COUNT_OF(aliases); slot++)
        if (xf_is_one_of((Chars){letters, letters + count}, aliases[slot]))
            return slot;
    return NO_SLOT;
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

// A plain name counts before an alias. Sets `*repeated` to a slot that two columns have.
static Columns find_roles(Header header, int *repeated) {
    Columns columns = no_columns();
    for (int pass = 0; pass < 2; pass++) {
        Columns earlier = columns;
        Cells cells = xf_cells_of(header.line, header.delimiter);
        Chars name;
        for (size_t column = 0; column < MOST_COLUMNS && take_name(&cells, &name); column++) {
            int slot = (pass == 0 ? xf_slot_named : slot_of_alias)(without_unit(name));
            if (slot == NO_SLOT || earlier.of[slot] != NO_COLUMN)
                continue;
            *repeated = columns.of[slot] == NO_COLUMN ? *repeated : slot;
            columns.of[slot] = column;
        }
    }
    return columns;
}

static bool same_name(Chars a, Chars b) {
    return xf_length(a) == xf_length(b) && strncasecmp(a.begin, b.begin, xf_length(a)) == 0;
}

static size_t find_name(Header header, Chars wanted) {
    Cells cells = xf_cells_of(header.line, header.delimiter);
    Chars name;
    for (size_t column = 0; column < MOST_COLUMNS && take_name(&cells, &name); column++)
        if (same_name(name, wanted) || same_name(without_unit(name), wanted))
            return column;
    return NO_COLUMN;
}

static ListForm form_of(Job *job, Header list) {
    int repeated = NO_SLOT;
    Columns roles = find_roles(list, &repeated);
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
    Chars entry;
    for (int slot = 0; slot < SLOT_COUNT && take_name(&cells, &entry); slot++) {
        uint64_t number = 0;
        if (xf_read_count(entry, &number) && number >= 1 && number <= MOST_COLUMNS)
            columns->of[slot] = (size_t)number - 1;
        else if (header)
            columns->of[slot] = find_name(*header, entry);
        if (columns->of[slot] == NO_COLUMN)
            return entry;
    }
    return (Chars){0};
}

bool xf_names_geometry(Job *job, Header header) {
    Header list = {job->columns_option, ','};
    Columns columns = find_roles(header, &(int){NO_SLOT});
    if (list.line.begin && form_of(job, list) == BY_NAME)
        return !look_up(list, &header, &columns).begin;
    return has_positions(&columns);
}

static Columns by_role(Job *job, Header list, const Header *header, PointPlace place) {
    Columns given = find_roles(list, &(int){NO_SLOT});
    if (!header)
        return given;
    // Where the header has the same names, "x,y,z" picks those columns, wherever they stand.
    Columns named = find_roles(*header, &(int){NO_SLOT});
    size_t count = xf_count_names(list);
    bool picks = count <= SLOT_COUNT;
    for (size_t slot = 0; picks && slot < count; slot++)
        picks = given.of[slot] == slot && named.of[slot] != NO_COLUMN;
    for (size_t slot = 0; picks && slot < count; slot++)
        given.of[slot] = named.of[slot];
    if (memcmp(given.of, named.of, 3 * sizeof given.of[0]) != 0)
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
        return from_list(job, (Header){job->columns_option, ','}, header, place);
    Columns columns = no_columns();
    for (size_t axis = 0; axis < 3; axis++)
        columns.of[axis] = axis;
    int repeated = NO_SLOT;
    if (header)
        columns = find_roles(*header, &repeated);
    if (repeated != NO_SLOT)
        xf_refuse(job, place, "ambiguous",
                  "two columns are both %s\nchoose with --columns, as in 1,2,3",
                  xf_slot_name(repeated));
    return columns;
}
