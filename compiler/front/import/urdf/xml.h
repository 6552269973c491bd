// The top of an XML document as a tree, with the place of everything in it.
#pragma once

#include "support/diagnostic.h"

// The root, its children and theirs: all that a robot's kinematics need.
enum { XML_KEPT_DEPTH = 3 };

typedef struct {
    const char *name, *value;
    Span span; // of the value
} Attribute;

typedef struct Element {
    const char *name;
    Span span; // of the start tag
    const Attribute *attributes;
    size_t attribute_count;
    const struct Element *first_child, *next;
} Element;

// Returns the root, or reports why there is none. It reads nothing but the source. `arena` is a
// scratch arena of the diagnostics' one.
const Element *xf_read_xml(Diagnostics *diagnostics, Arena *arena, const Source *source);

// NULL if it is absent.
const Attribute *xf_attribute(const Element *element, const char *name);
