// What the name of a column, a property or a unit means.
#pragma once

#include "tools/pointfile/cell.h"

// A header's cell: "X [mm]".
typedef struct {
    Chars whole;
    Chars plain; // before any bracket
    Chars stem;  // the same, less a unit such as the mm of "x_mm"
    Chars unit;  // empty if there is none
} Name;

// Among words, a unit in brackets belongs to the name before it.
bool xf_take_name(Cells *cells, Name *name);

// Whether it is among `words` once its spaces and punctuation are taken out.
bool xf_spells_one_of(Chars name, const char *words);

// Each of these gives a slot, or NO_SLOT. They run from the surest kind of name to the least sure.
int xf_slot_of_plain_name(const Name *name, const Convention *source); // x, normal_y
int xf_slot_of_alias(const Name *name, const Convention *source);      // pos.x, Points:0
int xf_slot_of_loose_name(const Name *name, const Convention *source); // tx, x_ft, pose.position.x
int xf_slot_of_compass_name(const Name *name, const Convention *source); // Easting, Elevation

// A number, an index or a time: what often stands before a position.
bool xf_names_a_key(const Name *name);
// Anything that columns are often called, as against a word of a sentence.
bool xf_names_a_column(const Name *name);
// "TRACK[]" or "...": any number of columns.
bool xf_names_the_rest(const Name *name);
// A part of a vector or an orientation: vx, acc_z, qw, yaw.
bool xf_depends_on_frame(Chars name);

typedef enum { BODY_NONE, BODY_QUATERNION, BODY_VELOCITY, BODY_TANGENT } BodyPart;

// For a name that ends with w, x, y or z: qw, pose.orientation.x, v_RS_R_y, tangent_z.
BodyPart xf_body_part_named(Chars name);

// The metres in a unit such as "mm" or "feet", or 0 for any other word.
double xf_metres_in(Chars word);
