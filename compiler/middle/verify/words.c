#include "middle/verify/words.h"

#include <math.h>
#include <string.h>

#include "core/algebra/decompose.h"
#include "core/model/names.h"

enum { NAMED_AT_EACH_END = 3 };

const char *xf_say_length(Arena *arena, double metres) {
    double size = fabs(metres);
    if (size == 0 || !(size < 0.1))
        return xf_format(arena, size < 1e3 || size > 1e9 ? "%.4g m" : "%.0f m", metres + 0);
    if (size >= 1e-5)
        return xf_format(arena, "%.4g mm", metres * 1e3);
    return xf_format(arena, "%.4g um", metres * 1e6);
}

const char *xf_say_angle(Arena *arena, double radians) {
    return xf_format(arena, "%.4g deg", radians * (180 / M_PI) + 0);
}

const char *xf_say_tuple(Arena *arena, const double *values, size_t count, int digits) {
    Text text = {.arena = arena};
    for (size_t i = 0; i < count; i++)
        xf_print(&text, "%s%.*g", i ? ", " : "(", digits, values[i] + 0); // + 0: never "-0"
    xf_put_char(&text, ')');
    return xf_string(&text);
}

const char *xf_say_point(Arena *arena, Vector point) {
    double values[3];
    xf_vector_to_doubles(point, values);
    return xf_say_tuple(arena, values, 3, 9);
}

static const char *word_along(const Convention *convention, const double direction[3], int axis) {
    static const char *const bare[][2] = {{"+x", "-x"}, {"+y", "-y"}, {"+z", "-z"}};
    Direction word = convention->axes[axis];
    if (word == DIRECTION_NONE)
        return bare[axis][direction[axis] < 0];
    return xf_direction_name(direction[axis] < 0 ? xf_opposite(word) : word);
}

const char *xf_say_heading(Arena *arena, const Convention *convention, const double direction[3]) {
    if (convention->kind != CONVENTION_SPACE)
        return xf_say_tuple(arena, direction, 3, 4);
    if (!isnormal(xf_norm(direction)))
        return "nowhere";
    int chief = 0;
    for (int axis = 1; axis < 3; axis++)
        if (fabs(direction[axis]) > fabs(direction[chief]))
            chief = axis;
    int second = (chief + 1) % 3;
    int third = (chief + 2) % 3;
    double aside = hypot(direction[second], direction[third]);
    double off = atan2(aside, fabs(direction[chief]));
    if (off < 1e-12)
        return word_along(convention, direction, chief);
    if (fabs(direction[third]) > fabs(direction[second])) {
        second = third;
        third = (chief + 1) % 3;
    }
    bool both = fabs(direction[third]) > aside / 4;
    return xf_format(arena, "%s off %s, towards %s%s%s", xf_say_angle(arena, off),
                     word_along(convention, direction, chief),
                     word_along(convention, direction, second), both ? " and " : "",
                     both ? word_along(convention, direction, third) : "");
}

const char *xf_say_axes(Arena *arena, const Convention *convention, const char *separator) {
    const Direction *axes = convention->axes;
    return xf_format(arena, "x %s%sy %s%sz %s", xf_direction_name(axes[0]), separator,
                     xf_direction_name(axes[1]), separator, xf_direction_name(axes[2]));
}

const char *xf_say_ends(Arena *arena, const Frame *from, const Frame *to) {
    return xf_format(arena, "%s -> %s", xf_spell_name(arena, from->name),
                     xf_spell_name(arena, to->name));
}

const char *xf_say_route(Arena *arena, Route route) {
    Text text = {.arena = arena};
    xf_put(&text, xf_spell_name(arena, xf_hop_start(route.items[0])->name));
    for (size_t i = 0; i < route.count; i++) {
        if (i + 1 == NAMED_AT_EACH_END && route.count > i + NAMED_AT_EACH_END + 1) {
            xf_put(&text, " -> ...");
            i = route.count - NAMED_AT_EACH_END;
        }
        xf_print(&text, " -> %s", xf_spell_name(arena, xf_hop_end(route.items[i])->name));
    }
    return xf_string(&text);
}

const char *xf_say_link(Arena *arena, const Link *link) {
    if (link->kind == LINK_PLACEMENT)
        return xf_format(arena, "the placement of %s", xf_spell_name(arena, link->from->name));
    if (link->kind == LINK_TRANSFORM)
        return xf_format(arena, "the transform %s", xf_say_ends(arena, link->from, link->to));
    return "the block";
}

const char *xf_on_one_line(Arena *arena, const char *chars, size_t length) {
    Text text = {.arena = arena};
    bool quoted = false;
    bool commented = false;
    for (size_t i = 0; i < length; i++) {
        char c = chars[i];
        commented = c != '\n' && (commented || (c == '#' && !quoted));
        quoted ^= c == '"' && !commented;
        if (quoted || !(commented || c == ' ' || c == '\t' || c == '\n'))
            xf_put_char(&text, c);
        else if (text.length && text.chars[text.length - 1] != ' ')
            xf_put_char(&text, ' ');
    }
    return xf_string(&text);
}

const char *xf_step_text(Arena *arena, const Step *step) {
    Span span = step->span;
    if (!step->spelling || !span.source)
        return NULL;
    return xf_on_one_line(arena, span.source->text + span.offset, span.length);
}

const char *xf_steps_text(Arena *arena, const Step *steps, size_t count) {
    Text text = {.arena = arena};
    for (size_t i = 0; i < count; i++) {
        const char *one = xf_step_text(arena, &steps[i]);
        if (!one)
            return NULL;
        xf_print(&text, "%s%s", i ? "; " : "", one);
    }
    return xf_string(&text);
}

static bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

typedef struct {
    char chars[16]; // "" for one that is too long to be any of the language's
} Word;

static Word word_at(Span span) {
    Word word = {0};
    if (span.source && span.length < sizeof word.chars)
        memcpy(word.chars, span.source->text + span.offset, span.length);
    return word;
}

// The word of the step that follows `word`, outside comments and quoted names. Start at no place.
static bool next_word(const Step *step, Span *word) {
    if (!step->spelling || !step->span.source)
        return false;
    const char *text = step->span.source->text;
    uint32_t end = step->span.offset + step->span.length;
    uint32_t at = word->source ? word->offset + word->length : step->span.offset;
    for (char closer = 0; at < end && (closer || !is_letter(text[at])); at++)
        if (closer ? text[at] == closer : text[at] == '"' || text[at] == '#')
            closer = (char)(closer ? 0 : text[at] == '#' ? '\n' : '"');
    *word = (Span){step->span.source, at, 0};
    while (at < end && (is_letter(text[at]) || (text[at] >= '0' && text[at] <= '9')))
        at++;
    word->length = at - word->offset;
    return word->length > 0;
}

const Unit *xf_written_unit(const Step *step, Measure measure) {
    if (step->spelling && step->spelling->shared_unit &&
        step->spelling->shared_unit->measure == measure)
        return step->spelling->shared_unit;
    for (Span word = {0}; step->kind != STEP_MATRIX && next_word(step, &word);) {
        const Unit *unit = xf_unit_named(word_at(word).chars);
        if (unit && unit->measure == measure)
            return unit;
    }
    return NULL;
}

Direction xf_direction_at(Span word) {
    return xf_direction_named(word_at(word).chars);
}

Span xf_direction_word_in(const Step *step) {
    for (Span word = {0}; next_word(step, &word);)
        if (xf_direction_at(word) != DIRECTION_NONE)
            return word;
    return NOWHERE;
}
