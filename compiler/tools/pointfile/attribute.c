#include "tools/pointfile/attribute.h"

#include <math.h>

static bool changes_nothing(const Attribute *attribute) {
    for (int row = 0; row < attribute->size; row++)
        for (int column = 0; column < attribute->size; column++)
            if (attribute->matrix[row][column] != (row == column))
                return false;
    return attribute->addend == 0;
}

static void add_field(Job *job, Geometry *geometry, SpareField *field) {
    if (field->coordinate.type.kind != 'f')
        xf_refuse(job, field->place, "cannot-turn",
                  "'%s' is not a float32 or a float64, so it is compressed or packed in some way",
                  xf_excerpt(job, field->name));
    if (SLOT_COUNT + geometry->attribute_slots == MOST_SLOTS)
        xf_refuse(job, field->place, "too-long", "more than %d fields of a record would turn",
                  MOST_SLOTS - SLOT_COUNT);
    field->slot = SLOT_COUNT + geometry->attribute_slots++;
    xf_add_coordinate(job, field->place, geometry, field->slot, field->coordinate);
}

void xf_add_attribute(Job *job, Geometry *geometry, SpareField *const *fields,
                      const Attribute *attribute) {
    for (int i = 0; i < attribute->size; i++)
        fields[i]->understood = true;
    if (changes_nothing(attribute))
        return;
    Attribute *added = xf_copy(job->arena, attribute, 1, sizeof *attribute);
    added->first_slot = SLOT_COUNT + geometry->attribute_slots;
    for (int i = 0; i < attribute->size; i++)
        add_field(job, geometry, fields[i]);
    APPEND(job->arena, geometry->attributes, added);
}

static double length_of(const double *values, int count) {
    double length = 0;
    for (int i = 0; i < count; i++)
        length = hypot(length, values[i]);
    return length;
}

void xf_move_attribute(const Attribute *attribute, double *values) {
    int size = attribute->size;
    double old[LARGEST_ATTRIBUTE];
    for (int i = 0; i < size; i++)
        old[i] = values[i];
    for (int row = 0; row < size; row++) {
        double sum = attribute->addend;
        for (int column = 0; column < size; column++)
            if (attribute->matrix[row][column] !=
                0) // so that a NaN spreads no further than it must
                sum += attribute->matrix[row][column] * old[column];
        values[row] = sum;
    }
    double length = attribute->keeps_length ? length_of(values, size) : 0;
    double factor = length > 0 ? length_of(old, size) / length : 1;
    for (int i = 0; i < size; i++)
        values[i] *= factor;
}

void xf_note_spare_fields(Job *job, SpareFields fields) {
    for (size_t i = 0; i < fields.count; i++)
        if (!fields.items[i].understood)
            xf_note_unconverted(job, fields.items[i].place, fields.items[i].name);
}
