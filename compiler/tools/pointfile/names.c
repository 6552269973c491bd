#include "tools/pointfile/names.h"

#include "tools/pointfile/geometry.h"
#include "tools/pointfile/numeral.h"
#include "tools/pointfile/words.h"

enum { LONGEST_NAME = 64 };

static bool is_letter(char c) {
    return xf_lower_case(c) >= 'a' && xf_lower_case(c) <= 'z';
}

// The length of the bracket that the text starts with, or 0. `brackets` has them in ASCII; East
// Asian keyboards type them at full width, from U+FF00 on.
static size_t bracket_at(Chars text, const char brackets[2]) {
    bool wide = xf_length(text) >= 3 && memcmp(text.begin, "\xEF\xBC", 2) == 0;
    if (xf_length(text) == 0)
        return 0;
    int c = wide ? (unsigned char)text.begin[2] - 0x60 : *text.begin;
    if (c != brackets[0] && c != brackets[1])
        return 0;
    return wide ? 3 : 1;
}

static Chars before_bracket(Chars text, const char brackets[2]) {
    char *end = text.begin;
    while (end < text.end && !bracket_at((Chars){end, text.end}, brackets))
        end++;
    return (Chars){text.begin, end};
}

// 0 for x, 1 for y, 2 for z, and otherwise NO_SLOT.
static int axis_of_letter(char c) {
    int axis = xf_lower_case(c) - 'x';
    return axis >= 0 && axis < 3 ? axis : NO_SLOT;
}

static Chars without_punctuation(Chars name, char room[LONGEST_NAME]) {
    size_t count = 0;
    for (const char *at = name.begin; at < name.end && count < LONGEST_NAME; at++)
        if (!strchr(" _-.:'", *at))
            room[count++] = *at;
    return (Chars){room, room + count};
}

bool xf_spells_one_of(Chars name, const char *words) {
    char room[LONGEST_NAME];
    return xf_is_one_of(without_punctuation(name, room), words);
}

double xf_metres_in(Chars word) {
    static const struct {
        double metres;
        const char *names;
    } units[] = {
        {1e-10, "angstrom angstroms"},
        {1e-9, "nm nanometer nanometers nanometre nanometres"},
        {1e-6, "um \xC2\xB5m \xCE\xBCm \xB5m micron microns micrometer micrometers micrometre "
               "micrometres"},
        {1e-3, "mm millimeter millimeters millimetre millimetres"},
        {1e-2, "cm centimeter centimeters centimetre centimetres"},
        {1e-1, "dm"},
        {1, "m meter meters metre metres"},
        {1e3, "km kilometer kilometers kilometre kilometres"},
        {0.0254, "in inch inches"},
        {0.3048, "ft ift foot feet"},
        {1200.0 / 3937, "usft ftus sft usfeet ussurveyfoot ussurveyfeet"},
        {0.9144, "yd yard yards"},
        {1609.344, "mi mile miles"},
    };
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (xf_spells_one_of(word, units[i].names))
            return units[i].metres;
    return 0;
}

static Chars inside_brackets(Chars text) {
    text.begin = before_bracket(text, "([").end;
    text.begin += bracket_at(text, "([");
    return xf_trim(before_bracket(text, ")]"));
}

// As in "x_mm", "Z/m" or "Xft". The "in" of "x_in" is as likely to mean input.
static void split_off_unit(Name *name) {
    Chars plain = name->plain;
    if (xf_length(plain) < 2)
        return;
    char *start = plain.end;
    while (start > plain.begin + 1 && !strchr(" _/", start[-1]))
        start--;
    bool separated = strchr(" _/", start[-1]);
    Chars unit = {start, plain.end};
    if (xf_metres_in(unit) == 0 || xf_is_one_of(unit, "in") ||
        (!separated && axis_of_letter(*plain.begin) == NO_SLOT))
        return;
    name->stem = xf_trim((Chars){plain.begin, start - separated});
    name->unit = unit;
}

bool xf_take_name(Cells *cells, Name *name) {
    bool words = cells->delimiter == ' ';
    Cell cell;
    do {
        if (!xf_take_cell(cells, &cell))
            return false;
    } while (words && bracket_at(cell.text, "(["));
    Chars plain = xf_trim(before_bracket(cell.text, "(["));
    *name = (Name){cell.text, plain, plain, inside_brackets(cell.text)};
    Cells ahead = *cells;
    if (words && xf_take_cell(&ahead, &cell) && bracket_at(cell.text, "(["))
        name->unit = inside_brackets(cell.text);
    if (xf_length(name->unit) == 0)
        split_off_unit(name);
    return true;
}

int xf_slot_of_plain_name(const Name *name, const Convention *source) {
    (void)source;
    return xf_slot_named(name->plain);
}

int xf_slot_of_alias(const Name *name, const Convention *source) {
    static const char *const aliases[] = {
        "x posx positionx pointx points0 xm xmm xcoord",
        "y posy positiony pointy points1 ym ymm ycoord",
        "z posz positionz pointz points2 zm zmm zcoord",
        "nx normalx normx normals0",
        "ny normaly normy normals1",
        "nz normalz normz normals2",
    };
    (void)source;
    for (int slot = 0; slot < (int)COUNT_OF(aliases); slot++)
        if (xf_spells_one_of(name->plain, aliases[slot]))
            return slot;
    return NO_SLOT;
}

// The last part of "field.pose.position", or all of a name that has one part.
static Chars last_part(Chars name) {
    while (name.end > name.begin && !is_letter(name.end[-1]))
        name.end--;
    char *start = name.end;
    while (start > name.begin && start[-1] != '.')
        start--;
    return (Chars){start, name.end};
}

int xf_slot_of_loose_name(const Name *name, const Convention *source) {
    static const char positions[] = "pos position coord coordinate loc location translation";
    (void)source;
    Chars stem = name->stem;
    if (xf_length(stem) == 0)
        return NO_SLOT;
    Chars before = last_part((Chars){stem.begin, stem.end - 1});
    // TUM's trajectories have tx, and EuRoC's p_RS_R_x.
    if (xf_length(stem) == 1 || xf_is_one_of(before, positions) ||
        xf_is_one_of(before, "p t p_rs_r"))
        return axis_of_letter(stem.end[-1]);
    return xf_spells_one_of((Chars){stem.begin + 1, stem.end}, positions)
               ? axis_of_letter(*stem.begin)
               : NO_SLOT;
}

BodyPart xf_body_part_named(Chars name) {
    if (xf_length(name) < 2 || !xf_is_one_of((Chars){name.end - 1, name.end}, "w x y z"))
        return BODY_NONE;
    Chars before = last_part((Chars){name.begin, name.end - 1});
    if (xf_spells_one_of(before, "q qrs quat quaternion orientation ori attitude rot rotation"))
        return BODY_QUATERNION;
    if (xf_spells_one_of(before, "v vrsr vel velocity linearvelocity"))
        return BODY_VELOCITY;
    return xf_spells_one_of(before, "t tangent bitangent binormal") ? BODY_TANGENT : BODY_NONE;
}

static Direction direction_of(const Name *name) {
    static const char *const names[DIRECTION_COUNT] = {
        [DIRECTION_EAST] = "e east easting eastings",
        [DIRECTION_WEST] = "west westing",
        [DIRECTION_NORTH] = "n north northing northings",
        [DIRECTION_SOUTH] = "south southing",
        [DIRECTION_UP] = "u up h z height elevation elev altitude alt",
        [DIRECTION_DOWN] = "down depth",
    };
    for (Direction direction = 0; direction < DIRECTION_COUNT; direction++)
        if (names[direction] && xf_spells_one_of(name->stem, names[direction]))
            return direction;
    return DIRECTION_NONE;
}

int xf_slot_of_compass_name(const Name *name, const Convention *source) {
    Direction direction = direction_of(name);
    for (int axis = 0; axis < 3 && source->compass; axis++)
        if (source->axes[axis] == direction)
            return axis;
    return NO_SLOT;
}

bool xf_names_a_key(const Name *name) {
    Chars stem = name->stem;
    return xf_spells_one_of(stem, "id idx index no nr num pt pid pointid pointno node frame seq t "
                                  "ts time timestamp stamp gpstime epoch sec date") ||
           (xf_length(stem) > 3 && xf_is_one_of((Chars){stem.end - 3, stem.end}, "_id"));
}

bool xf_names_a_column(const Name *name) {
    return xf_names_a_key(name) || direction_of(name) != DIRECTION_NONE ||
           xf_slot_of_alias(name, NULL) != NO_SLOT ||
           xf_slot_of_loose_name(name, NULL) != NO_SLOT || xf_depends_on_frame(name->stem) ||
           xf_spells_one_of(name->stem,
                            "lat latitude lon long lng longitude range distance radius rho azimuth "
                            "az el bearing angle theta phi i j k v row col column r g b red green "
                            "blue intensity label name code");
}

bool xf_names_the_rest(const Name *name) {
    for (char *at = name->whole.begin; at + 2 <= name->whole.end; at++)
        if (memcmp(at, "..", 2) == 0 || (memcmp(at, "[]", 2) == 0 && at == name->plain.end))
            return true;
    return false;
}

// A name with a z in the place of an axis has two fellows, which a pixel's x and y do not.
static bool names_a_z(Chars name) {
    if (xf_length(name) < 2 || xf_spells_one_of(name, "hz"))
        return false;
    char before_last = name.end[-2];
    bool set_apart = xf_length(name) == 2 || !is_letter(before_last) ||
                     (name.end[-1] == 'Z' && before_last >= 'a');
    return (axis_of_letter(name.end[-1]) == 2 && set_apart) ||
           (axis_of_letter(*name.begin) == 2 && xf_is_digit(name.begin[1]));
}

bool xf_depends_on_frame(Chars name) {
    return xf_slot_named(name) != NO_SLOT || names_a_z(name) ||
           xf_spells_one_of(name, "tx tangentx vx velocityx velx accx gyrox gradientx "
                                  "principalcurvaturex viewpx rot0 qx qw q0 quatx quatw normal "
                                  "normals roll pitch yaw heading kappa");
}
