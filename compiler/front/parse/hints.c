#include "front/parse/hints.h"

#include <string.h>

#include "grammar.h"
#include "support/spelling.h"

// A pattern lists the tokens that match it, or is NULL for any. Beside a token's own text there are
// NUMBER, UNIT, WORD for any name, END for the end of a statement or step, and START for no token.
typedef struct {
    const char *clause; // the first word of the statement, step or option
    const char *previous, *found;
    const char *advice;
} NearMiss;

#define MATRIX "matrix rigid affine projective"
#define LENS "pinhole fisheye omni eucm double_sphere"
#define CALL LENS " perspective frustum orthographic viewport crop euler quaternion"
#define STEP CALL " " MATRIX " translate rotate yaw pitch roll rotvec scale reflect basis look use"
#define AXIS "x y z right left up down forward back east west north south"

#define PRINTED_ROWS                                                                               \
    "write the rows in square brackets, with commas, as in "                                       \
    "`matrix column_vectors [[1, 0, 0], [0, 1, 0], [0, 0, 1]]`"

// The first row that matches gives the advice.
static const NearMiss near_misses[] = {
    // Statements
    {"frame", "WORD", "in END {",
     "a frame has a convention, and may be placed in another: "
     "`frame NAME : CONVENTION in PARENT { STEPS }`"},
    {"frame", NULL, "size",
     "the size goes before `in`: `frame NAME : CONVENTION size (W, H) in PARENT`"},
    {"frame", "WORD", "( NUMBER", "a picture's size is written `size (640, 480)`"},
    {"frame", "NUMBER", NULL, "a picture's size is written `size (640, 480)`"},
    {"frame", NULL, "= WORD", "write `frame NAME : CONVENTION`, and then `in PARENT` to place it"},
    {"transform assert kernel chain", "}", "within mirrored",
     "`mirrored` and then `within` go before the steps: `transform a -> b within 1 mm { ... }`"},
    {"transform", NULL, "mirrored", "`mirrored` goes before `within`"},
    {"transform assert", "NUMBER", "px pixel pixels",
     "a tolerance in pixels is a bare number, as in `within 2`"},
    {"transform assert", "UNIT", "NUMBER and",
     "put a comma between the two: `within 2 mm, 0.1 deg`"},
    {"transform", NULL, ": = to from > -",
     "a transform has no name, and is written `transform FROM -> TO { STEPS }`"},
    {"transform", NULL, "END", "a transform needs its steps in braces, even if there are none"},
    {"assert", "maps", NULL,
     "say what is mapped: `maps origin to`, `maps point (1, 2, 3) to`, `maps direction forward to` "
     "or `maps normal up to`"},
    {"assert", "origin", NULL, "write `maps origin to (1, 2, 3)`, `to 2 m away` or `to left`"},
    {"assert", NULL, "= equals",
     "two sides are compared with `==`, and a point is mapped with `to`"},
    {"assert", NULL, "->",
     "a point is mapped with `to`, as in `maps point (1, 0, 0) to (0, 1, 0)`"},
    {"assert", "UNIT", AXIS,
     "a distance and a side are two claims: `maps origin to 2 m away`, and `maps origin to left`"},
    {"assert", "away", "+ NUMBER", "a tolerance follows `within`, as in `within 1 cm`"},
    {"assert", "NUMBER", ",", "a vector goes in round brackets, as in `(1, 2, 3)`"},
    {"assert chain kernel", "WORD", "to > -", "a path is written `FROM -> TO`"},
    {"kernel", "WORD", "WORD -> { =", "write `kernel NAME : FROM -> TO { points }`"},
    {"kernel", NULL, "END", "a kernel says in braces what it transforms, as in `{ points }`"},
    {"const", "WORD", ": NUMBER ( WORD", "write `const NAME = VALUE`: it needs no type"},
    {"const", "=", "[",
     "a const is a number or a tuple in round brackets; name a matrix with "
     "`steps NAME { matrix ... }`"},
    {"param", NULL, "=",
     "a param gets its value at run time: write `param NAME : UNIT`, or a `const`"},
    {"param", ":", "matrix", "write `rigid matrix as CONVENTION` or `affine matrix as CONVENTION`"},
    {"param", ":", "angle length distance", "give the unit that it comes in, such as `deg` or `m`"},
    {"import", "import", NULL, "a file's name goes in double quotes: `import \"rig.urdf\"`"},
    {"import", NULL, "=", "an option is written `(NAME: VALUE)`"},

    // Words that start no step
    {NULL, "START", "rpy", "the rpy of ROS and URDF is `euler fixed (x: ROLL, y: PITCH, z: YAW)`"},
    {NULL, "START", "ypr",
     "the yaw, pitch and roll of tf are `euler moving (z: YAW, y: PITCH, x: ROLL)`"},
    {NULL, "START", "xyz origin", "the xyz of URDF is `translate (X, Y, Z) m`, after the rotation"},
    {NULL, "START",
     "rotate_x rotate_y rotate_z rotatex rotatey rotatez rx ry rz axis_angle angle_axis",
     "write `rotate ANGLE about AXIS`, as in `rotate 90 deg about z`"},
    {NULL, "START", "rotation orientation",
     "a rotation is `rotate ANGLE about AXIS`, or a `quaternion`, `euler`, `rotvec` or `matrix`"},
    {NULL, "START", "lerp slerp", "write `interpolate slerp T { STEPS } to { STEPS }`"},
    {NULL, "START", "lookat look_at", "write `look at POINT from POINT`"},
    {NULL, "START", "identity", "a block with no steps is the identity: `{}`"},
    {NULL, "START", "transpose transposed",
     "to read a matrix transposed, exchange `column_vectors` and `row_vectors`; to undo steps, put "
     "them in `inverse { ... }`"},
    {NULL, "START", "shear", "a shear is an `affine matrix`"},
    {NULL, "START", "distort distortion undistort",
     "distortion is part of its lens, as in `pinhole (fx:, fy:, cx:, cy:, k1:, k2:, p1:, p2:, "
     "k3:)`"},
    {NULL, "START", "resize",
     "a resize follows from two sizes: `frame small : opencv_image size (320, 240) in image`"},
    {NULL, "START", "[",
     "write `matrix column_vectors` or `matrix row_vectors` before the numbers"},

    // Steps
    {STEP, STEP, ": =", "a step's values follow its word directly"},
    {CALL, "WORD", "=", "a name and its value are joined by a colon, as in `(x: 1)`"},
    {"quaternion", "jpl", NULL,
     "xfold's quaternions are Hamilton's. A JPL (x, y, z, w) that takes `a` to `b` is "
     "`quaternion xyzw (-x, -y, -z, w)` in `transform a -> b`"},
    {"quaternion", "hamilton", NULL,
     "they all are Hamilton's: write its order instead, `wxyz` or `xyzw`"},
    {"quaternion", NULL, "[ { NUMBER - , (",
     "write `quaternion xyzw (0, 0, 0, 1)`, `quaternion wxyz (1, 0, 0, 0)` or "
     "`quaternion (x: 0, y: 0, z: 0, w: 1)`"},
    {"euler", "euler fixed moving", "WORD NUMBER - [",
     "the names give the order: write `euler fixed (x: A, y: B, z: C) deg`, or `moving` if each "
     "turn is about the axes as the last one left them"},
    {"translate scale rotvec", "WORD", ":", "a vector has no names: write it as `(1, 2, 3)`"},
    {"translate", AXIS, "NUMBER", "the length goes first, as in `translate 2 m up`"},
    {"translate", AXIS, ",",
     "each direction is a step of its own: put `;` or a line end between them"},
    {"translate scale rotvec", "NUMBER", ", NUMBER",
     "a vector goes in round brackets, with commas, as in `(1, 2, 3)`"},
    {"rotate", AXIS " about by", "NUMBER WORD",
     "write `rotate ANGLE about AXIS`, as in `rotate 90 deg about z`"},
    {"rotate", "UNIT", AXIS " END",
     "write `rotate ANGLE about AXIS`, as in `rotate 90 deg about z`"},
    {"yaw roll", "yaw roll", NULL,
     "the side goes first, as in `yaw left 90 deg` or `roll right 5 deg`"},
    {"pitch", "pitch", NULL, "the side goes first, as in `pitch down 10 deg`"},
    {"look", NULL, "END from to", "write `look at POINT from POINT`"},
    {"convert", "convert", "to from WORD",
     "`convert` takes both conventions from its transform's frames"},
    {"interpolate", NULL, NULL,
     "write `interpolate slerp T { STEPS } to { STEPS }`, or `screw` for `slerp`"},
    {"inverse", "inverse", NULL, "the steps to undo go in braces: `inverse { STEPS }`"},
    {MATRIX, "rigid affine projective", "column_vectors row_vectors [",
     "`rigid`, `affine` and `projective` go before `matrix`"},
    {MATRIX, "column columns col cols row rows column_vector row_vector col_vectors", NULL,
     "write `column_vectors` if the translation is the last column, or `row_vectors` if it is the "
     "last row"},
    {MATRIX, NULL, "; ( { [ NUMBER np.array array", PRINTED_ROWS},
    {MATRIX, "column_vectors row_vectors", "WORD", PRINTED_ROWS},
    {LENS, NULL, "[",
     "give each number its name, as in `(fx: 500, fy: 500, cx: 320, cy: 240, k1: -0.3)`"},
    {NULL, "NUMBER", "px pixel pixels", "pixels are plain numbers, with no unit"},
    {NULL, "NUMBER", "f l", "a number has no suffix for its type"},
    {STEP " convert inverse", NULL, ", then", "put `;` or a line end between steps"},

    // Properties and options
    {"x y z unit vectors storage front depth first_pixel stride type layout", "WORD",
     ": =", "the value follows its word directly, as in `x right` or `stride 16`"},
};

const char *xf_token_text(const Parser *parser, Token token) {
    size_t length = token.span.length < 80 ? token.span.length : 80;
    return xf_copy_string(parser->transient, parser->source->text + token.span.offset, length);
}

static const char *class_of(Token token) {
    switch (token.kind) {
    case TOKEN_NUMBER: return "NUMBER";
    case TOKEN_UNIT: return "UNIT";
    case TOKEN_END:
    case TOKEN_LINE_END:
    case ';':
    case '}': return "END";
    default: return xf_is_word_token(token) ? "WORD" : "";
    }
}

static bool matches(const Parser *parser, const char *pattern, Token token) {
    if (!pattern || (*class_of(token) && strstr(pattern, class_of(token))))
        return true;
    const char *text = xf_token_text(parser, token);
    return !strstr("NUMBER UNIT WORD END START", text) && xf_is_listed(text, pattern);
}

bool xf_note_near_miss(const Parser *parser, Diagnostic *error) {
    bool starts = parser->clause.span.offset == parser->current.span.offset;
    for (const NearMiss *miss = near_misses; miss < near_misses + COUNT_OF(near_misses); miss++) {
        bool wants_start = miss->previous && strcmp(miss->previous, "START") == 0;
        if (starts == wants_start && matches(parser, miss->found, parser->current) &&
            (starts || (matches(parser, miss->clause, parser->clause) &&
                        matches(parser, miss->previous, parser->previous)))) {
            xf_note(error, NOWHERE, "%s", miss->advice);
            return true;
        }
    }
    return false;
}

// The characters of names in ROS, Gazebo and the scene formats.
static bool is_in_name(const char *at) {
    bool plain = (*at >= '0' && *at <= '9') || ((*at | 0x20) >= 'a' && (*at | 0x20) <= 'z');
    return plain || *at == '_' || *at == '.' || *at == '/' || (*at == '-' && at[1] != '>') ||
           (*at == ':' && (at[1] == ':' || at[-1] == ':'));
}

bool xf_note_unquoted_name(const Parser *parser, Diagnostic *error) {
    const char *text = parser->source->text;
    size_t start = parser->current.span.offset;
    size_t end = start;
    if (parser->depth || start == 0 ||
        !matches(parser, "frame transform assert chain kernel", parser->first))
        return false;
    while (start > 1 && is_in_name(text + start - 1))
        start--;
    while (is_in_name(text + end))
        end++;
    const char *name = xf_copy_string(parser->transient, text + start, end - start);
    size_t digits = strspn(name, "0123456789.");
    bool odd = strpbrk(name, "/-:") || (digits && strchr(name, '_'));
    if (end == parser->current.span.offset || !odd || !name[strspn(name, "0123456789.-/:e")])
        return false;
    Span span = {parser->source, (uint32_t)start, (uint32_t)(end - start)};
    const char *quoted = xf_format(parser->transient, "\"%s\"", name);
    xf_note(error, NOWHERE, "a name that %s goes in double quotes, wherever it is used: `%s`",
            digits ? "starts with a digit"
                   : xf_format(parser->transient, "has `%c` in it", *strpbrk(name, "/-:")),
            quoted);
    xf_note_edit(error, span, quoted);
    return true;
}
