// A label ends a run, so `x: 1, y: 2, z: 3` is scanned as three. Here such runs become one again.
#include <string.h>

#include "tools/identify/phrase.h"
#include "tools/identify/plain.h"
#include "tools/identify/roles.h"

enum { LONGEST_LEGEND = 8 };

// The runs that are still to be joined. Each rule joins the first few, and returns how many that
// was, or 0.
typedef struct {
    Arena *arena;
    PlainText text;
    const Run *runs;
    size_t count;
} Rest;

static Run start_joining(const Rest *rest) {
    Run joined = rest->runs[0];
    joined.entries = (Run){0}.entries;
    joined.cut_short = false;
    joined.bracketed = true; // so that line ends make no rows
    return joined;
}

static void add(const Rest *rest, Run *joined, const Run *run, unsigned breaks, const char *name) {
    for (size_t i = 0; i < run->entries.count; i++)
        APPEND(rest->arena, joined->entries,
               (Entry){run->entries.items[i].value, i ? 0 : breaks, name});
    joined->end = run->end > joined->end ? run->end : joined->end;
}

// 23 for "m23" or "_23", which is one entry of a matrix; or -1.
static int entry_number(const Run *run) {
    size_t length = strlen(run->label);
    if (run->entries.count != 1 || length < 3)
        return -1;
    const char *digits = run->label + length - 2;
    bool numbered = !xf_is_digit(digits[-1]) && xf_is_digit(digits[0]) && xf_is_digit(digits[1]);
    return numbered ? 10 * (digits[0] - '0') + digits[1] - '0' : -1;
}

// They go in the order of their numbers, whatever the order in the text.
static size_t join_entries(const Rest *rest, Run *joined) {
    const Run *by_number[100] = {0};
    size_t count = 0;
    for (; count < rest->count; count++) {
        int number = entry_number(&rest->runs[count]);
        if (number < 0 || by_number[number])
            break;
        by_number[number] = &rest->runs[count];
    }
    int row = 0;
    for (int number = 0; number < (int)COUNT_OF(by_number); number++) {
        if (!by_number[number])
            continue;
        // From m00 to m15 they are counted through, and have no rows.
        add(rest, joined, by_number[number], number / 10 > row && !by_number[9] ? BREAK_BRACKET : 0,
            NULL);
        row = number / 10;
    }
    return count;
}

// `0: a, 1: b`, where each is a number or a vector.
static size_t join_indexed(const Rest *rest, Run *joined) {
    size_t count = 0;
    for (; count < rest->count; count++) {
        const Run *run = &rest->runs[count];
        if (run->entries.count > 4 || strcmp(run->label, xf_format(rest->arena, "%zu", count)) != 0)
            break;
        add(rest, joined, run, run->entries.count > 1 ? BREAK_BRACKET : 0, NULL);
    }
    return count;
}

// `X: (a, b, c), Y: ..., Z: ...`, perhaps with an origin.
static size_t join_axes(const Rest *rest, Run *joined) {
    static const char *const names[][3] = {
        {"x", "x axis"}, {"y", "y axis"}, {"z", "z axis"}, {"w", "w axis", "o"}};
    size_t count = 0;
    for (; count < rest->count && count < COUNT_OF(names); count++) {
        const Run *run = &rest->runs[count];
        bool named = false;
        for (size_t i = 0; i < 3 && names[count][i]; i++)
            named |= xf_is_phrase(run->label, names[count][i]);
        if (!named || run->entries.count < 3 || run->entries.count > 4)
            break;
        add(rest, joined, run, BREAK_BRACKET, NULL);
    }
    joined->of_axes = true;
    return count >= 3 ? count : 0;
}

// Swift's `real: w, imag: (x, y, z)`.
static size_t join_real_and_imaginary(const Rest *rest, Run *joined) {
    static const char *const names[] = {"i", "j", "k"};
    const Run *runs = rest->runs;
    if (rest->count < 2 || strcmp(runs[0].label, "real") != 0 || runs[0].entries.count != 1 ||
        strcmp(runs[1].label, "imag") != 0 || runs[1].entries.count != 3)
        return 0;
    add(rest, joined, &runs[0], 0, "w");
    add(rest, joined, &runs[1], 0, NULL);
    for (size_t i = 0; i < 3; i++)
        joined->entries.items[i + 1].name = names[i];
    return 2;
}

// They stop at a name that comes again, or at a word that starts something else.
static size_t join_components(const Rest *rest, Run *joined) {
    bool seen[COMPONENT_COUNT] = {[COMPONENT_NONE] = true, [COMPONENT_TIME] = true};
    Role role = xf_role_of(rest->text, rest->runs);
    size_t count = 0;
    for (; count < rest->count; count++) {
        const Run *run = &rest->runs[count];
        bool real = seen[COMPONENT_QX] && strcmp(run->label, "r") == 0; // after ix, iy and iz
        const char *name = real ? "w" : run->label;
        Component component = xf_component_named(name);
        Role own = component >= COMPONENT_TX ? role : xf_role_of(rest->text, run);
        if (run->entries.count != 1 || seen[component] || (own && own != role))
            break;
        seen[component] = true;
        add(rest, joined, run, 0, name);
    }
    return count;
}

typedef LIST(const char *) Words;

static Words words_in(Arena *arena, const char *text, size_t start, size_t end) {
    Words words = {0};
    for (size_t at = start; at < end; at++) {
        size_t first = at;
        while (at < end && xf_is_letter(text[at]))
            at++;
        if (at > first)
            APPEND(arena, words, xf_copy_string(arena, text + first, at - first));
    }
    return words;
}

static bool name_entries(Run *run, const char *const *names) {
    bool seen[COMPONENT_COUNT] = {[COMPONENT_NONE] = true};
    for (size_t i = 0; i < run->entries.count; i++) {
        Component component = xf_component_named(names[i]);
        if (seen[component])
            return false;
        seen[component] = true;
    }
    for (size_t i = 0; i < run->entries.count; i++)
        run->entries.items[i].name = names[i];
    return true;
}

// A legend such as `tx ty tz qx qy qz qw` stands just before its numbers, or ends their line.
static void apply_legend(Arena *arena, const char *text, Run *run) {
    size_t count = run->entries.count;
    if (count < 3 || count > LONGEST_LEGEND)
        return;
    size_t line_end = run->end + strcspn(text + run->end, "\n0123456789");
    Words after = words_in(arena, text, run->end, line_end);
    if (!xf_is_digit(text[line_end]) && after.count == count && name_entries(run, after.items))
        return;
    size_t start = run->heading;
    size_t rest_of_line = strcspn(text + start, "\n"); // may be the legend of the run before
    if (start > 0 && start + rest_of_line < run->start)
        start += rest_of_line;
    Words before = words_in(arena, text, start, run->start);
    if (before.count >= count)
        name_entries(run, before.items + before.count - count);
}

// In "0.6 + 0i + 0.8j + 0k" the real part is the one with no letter.
static bool name_real_part(Run *run) {
    size_t named = 0;
    for (size_t i = 0; i < run->entries.count; i++)
        named += run->entries.items[i].name != NULL;
    for (size_t i = 0; named == 3 && run->entries.count == 4 && i < 4; i++)
        if (!run->entries.items[i].name)
            run->entries.items[i].name = "w";
    return named > 0;
}

Runs xf_join_runs(Arena *arena, PlainText text, Runs runs) {
    static size_t (*const rules[])(const Rest *, Run *) = {
        join_entries, join_indexed, join_axes, join_real_and_imaginary, join_components};
    Runs all = {0};
    for (size_t i = 0; i < runs.count;) {
        Rest rest = {arena, text, runs.items + i, runs.count - i};
        Run joined;
        size_t used = 0;
        for (size_t k = 0; k < COUNT_OF(rules) && !used; k++) {
            joined = start_joining(&rest);
            used = rules[k](&rest, &joined);
        }
        if (!used) {
            joined = runs.items[i];
            if (!name_real_part(&joined))
                apply_legend(arena, text.whole, &joined);
        }
        APPEND(arena, all, joined);
        i += used ? used : 1;
    }
    return all;
}
