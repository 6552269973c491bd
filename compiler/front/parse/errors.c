// Putting a syntax error in words: what was expected, what was found, and the likely slip.
#include <string.h>

#include "core/model/convention.h"
#include "core/model/synonyms.h"
#include "front/parse/hints.h"
#include "grammar.h"
#include "support/unicode.h"

enum { MOST_EXPECTED = 128 };

typedef struct {
    const char *names[MOST_EXPECTED];
    size_t count;
} Expected;

// Text that is no token, by how it starts.
static const struct {
    const char *text, *name, *advice;
} strays[] = {
    {"\"", "a quote that is not closed on its line", NULL},
    {"//", "`//`", "a comment starts with `#`"},
    {"/*", "`/*`", "a comment starts with `#`, and ends with its line"},
    {"**", "`**`", "there are no powers: multiply, or use `sqrt`"},
    {"^", "`^`", "there are no powers: multiply, or use `sqrt`"},
    {"<-", "`<-`", "write `a -> b`: coordinates in `a` go in, and coordinates in `b` come out"},
    {"±", "a plus-minus sign (U+00B1)", "a tolerance follows `within`, as in `within 1 cm`"},
    {"~", "`~`", "write `==`, and a tolerance after `within`"},
    {"≈", "an almost-equal sign (U+2248)", "write `==`, and a tolerance after `within`"},
    {"?", "`?`", "in `maps point`, a coordinate that is not known is `_`"},
    {"%", "`%`", "there are no percentages, and a comment starts with `#`"},
    {"!", "`!`", "claim what is so, or that a path `is not` of some class"},
    {">", "`>`", "a path is written `a -> b`, and a bound is a tolerance after `within`"},
    {"<", "`<`", "a bound is a tolerance after `within`; a URDF is read by `import`"},
    {"'", "a single quote", "a name goes in double quotes"},
    {"‘", "a curly single quote (U+2018)", "a name goes in double quotes"},
    {"’", "a curly single quote (U+2019)", "a name goes in double quotes"},
    {"“", "a curly quote (U+201C) that is not closed", "write `\"` at both ends"},
    {"”", "a curly quote (U+201D) that is not closed", "write `\"` at both ends"},
    {"‐", "a hyphen (U+2010)", "for a minus, write `-`"},
    {"‑", "a no-break hyphen (U+2011)", "for a minus, write `-`"},
    {"–", "an en dash (U+2013)", "for a minus, write `-`"},
    {"—", "an em dash (U+2014)", "for a minus, write `-`"},
    {"×", "a multiplication sign (U+00D7)", "write `*`, or a power of ten as in `1.5e-3`"},
    {"·", "a middle dot (U+00B7)", "to multiply, write `*`"},
    {"…", "an ellipsis (U+2026)", "write out what it stands for"},
    {"∞", "an infinity sign (U+221E)", "write `infinity`"},
    {"，", "a full-width comma (U+FF0C)", "write `,`"},
};

static void report_stray(Parser *parser) {
    Span span = parser->current.span;
    const char *text = xf_token_text(parser, parser->current);
    for (size_t i = 0; i < COUNT_OF(strays); i++)
        if (strncmp(text, strays[i].text, strlen(strays[i].text)) == 0) {
            Diagnostic *error =
                xf_error(parser->diagnostics, span, "stray-character", "found %s", strays[i].name);
            if (strays[i].advice)
                xf_note(error, NOWHERE, "%s", strays[i].advice);
            return;
        }
    uint32_t character = 0;
    xf_utf8_read(text, strlen(text), &character);
    Diagnostic *error = xf_error(parser->diagnostics, span, "stray-character",
                                 "`%s` (U+%04X) has no meaning here", text, character);
    xf_note(error, NOWHERE, "a name with such a character goes in double quotes");
}

static bool expects(const Expected *expected, const char *name) {
    for (size_t i = 0; i < expected->count; i++)
        if (strcmp(expected->names[i], name) == 0)
            return true;
    return false;
}

static bool is_keyword(const char *name) {
    return name[0] >= 'a' && name[0] <= 'z' && !strchr(name, ' ');
}

static bool is_one_of(const char *name, const char *punctuation) {
    return name[0] == '\'' && strchr(punctuation, name[1]);
}

// Every keyword is a name, any value could go on, and a line end is as good as a semicolon.
static bool goes_without_saying(const Parser *parser, const Expected *all, const char *name) {
    bool unit = strcmp(name, "a unit") == 0;
    if (expects(all, "a name") && expects(all, "a name in quotes") &&
        (is_keyword(name) || unit || strstr(name, "direction") || strstr(name, "quotes")))
        return true;
    if (expects(all, "a direction") && xf_direction_named(name) != DIRECTION_NONE)
        return true;
    bool could_be_unit = parser->previous.kind == TOKEN_NUMBER || parser->previous.kind == ')';
    if (expects(all, "'*'") &&
        (unit ? !could_be_unit || !xf_is_word_token(parser->current) : is_one_of(name, "+-*/(")))
        return true;
    return strcmp(name, "a line end") == 0;
}

static Expected worth_saying(const Parser *parser, const Expected *all) {
    if (expects(all, "a number"))
        return (Expected){{"a value"}, 1};
    bool any_name = expects(all, "a name") && expects(all, "a name in quotes");
    if (!any_name && expects(all, "rotate"))
        return (Expected){{"a step"}, 1};
    if (!any_name && expects(all, "kernel"))
        return (Expected){{"a declaration"}, 1};
    if (!any_name && expects(all, "stride"))
        return (Expected){{"a quantity", "an option"}, 2};
    Expected kept = {0};
    for (size_t i = 0; i < all->count; i++)
        if (!goes_without_saying(parser, all, all->names[i]))
            kept.names[kept.count++] = all->names[i];
    return kept;
}

static const char *list_expected(Arena *arena, const Expected *expected) {
    Text text = {.arena = arena};
    for (size_t i = 0; i < expected->count; i++) {
        const char *name = expected->names[i];
        xf_put_separator(&text, i, expected->count, "or");
        if (name[0] == '\'')
            xf_print(&text, "`%c`", name[1]);
        else if (strchr(name, ' '))
            xf_put(&text, name);
        else
            xf_print(&text, "`%s`", name);
    }
    return xf_string(&text);
}

static const char *describe_found(const Parser *parser) {
    Token token = parser->current;
    if (token.span.offset == parser->source->length)
        return "the end of the file";
    if (token.span.length == 0)
        return "the end of the line";
    return xf_format(parser->transient, "`%s`", xf_token_text(parser, token));
}

static bool touches(Token left, Token right) {
    return left.span.offset + left.span.length == right.span.offset;
}

static uint32_t character_after(const Parser *parser, Token token) {
    size_t end = (size_t)token.span.offset + token.span.length;
    uint32_t character = 0;
    xf_utf8_read(parser->source->text + end, parser->source->length - end, &character);
    return character;
}

static bool has_no_width(uint32_t character) {
    return character == 0x200B || character == 0x2060 || character == 0xFEFF;
}

// Pasted text has spaces that cannot be seen, and thin ones between groups of digits.
static bool note_pasted_space(const Parser *parser, Diagnostic *error) {
    uint32_t before = character_after(parser, parser->previous);
    uint32_t after = character_after(parser, parser->current);
    if (has_no_width(before) || has_no_width(after))
        xf_note(error, NOWHERE, "there is an invisible space (U+%04X) %s it: delete that",
                has_no_width(before) ? before : after, has_no_width(before) ? "before" : "after");
    else if (before > 0x7F && parser->previous.kind == TOKEN_NUMBER &&
             parser->current.kind == TOKEN_NUMBER)
        xf_note(error, NOWHERE, "if these digits are one number, delete the space (U+%04X) in it",
                before);
    else
        return false;
    return true;
}

// Where any name could stand, no keyword is more likely than another.
static bool note_misspelling(const Parser *parser, const Expected *expected, Diagnostic *error) {
    if (expects(expected, "a name in quotes"))
        return false;
    Suggestion suggestion = xf_suggestion_for(xf_token_text(parser, parser->current));
    for (size_t i = 0; i < expected->count; i++)
        if (is_keyword(expected->names[i]))
            xf_consider(&suggestion, expected->names[i]);
    if (expects(expected, "a unit"))
        xf_consider_units(&suggestion);
    if (expects(expected, "a direction"))
        xf_consider_directions(&suggestion);
    return xf_note_suggestion(error, &suggestion);
}

static bool note_open_bracket(const Parser *parser, Diagnostic *error) {
    Token found = parser->current;
    const Token *bracket = parser->depth ? &parser->open[parser->depth - 1] : NULL;
    bool in_list =
        bracket && bracket->kind != '{' && (found.kind == '[' || found.kind == TOKEN_NUMBER);
    bool new_statement = found.kind == TOKEN_END ||
                         (parser->previous.starts_line && bracket && bracket->kind != '{') ||
                         (found.starts_line && found.kind != TOKEN_ID);
    if (!bracket || in_list || !new_statement ||
        xf_position(bracket->span).line >= xf_position(found.span).line)
        return false;
    xf_note(error, bracket->span, "this `%c` is still open", bracket->kind);
    return true;
}

// What can be said from the expected tokens alone; or NULL.
static const char *general_advice(const Parser *parser, const Expected *expected) {
    Token found = parser->current;
    bool word = xf_is_word_token(found);
    if ((found.kind == '-' || found.kind == '/') && touches(parser->previous, found) &&
        xf_is_word_token(parser->previous))
        return xf_format(parser->transient, "a name with `%c` in it goes in double quotes",
                         found.kind);
    if (found.kind == '[' && expects(expected, "a number"))
        return "a vector goes in round brackets, as in `(1, 2, 3)`";
    if (found.kind == ',' && expects(expected, "';'"))
        return "put `;` or a line end between them";
    if (expects(expected, "a name"))
        return NULL;
    if (word && expects(expected, "a unit"))
        return "the units are nm, um, mm, cm, m, km, inch, ft, deg and rad";
    if (expects(expected, "rotate"))
        return "the steps are translate, rotate, yaw, pitch, roll, euler, quaternion, rotvec, "
               "scale, reflect, basis, matrix, look, use, inverse, interpolate, convert, crop and "
               "the "
               "projections";
    if (expects(expected, "kernel"))
        return "a statement starts with frame, transform, convention, const, param, steps, chain, "
               "import, assert or kernel";
    return NULL;
}

static void note_likely_slip(const Parser *parser, const Expected *expected, Diagnostic *error) {
    bool starts_clause = parser->clause.span.offset == parser->current.span.offset;
    if (note_pasted_space(parser, error) || xf_note_unquoted_name(parser, error) ||
        (starts_clause && xf_note_near_miss(parser, error)) ||
        note_misspelling(parser, expected, error) || note_open_bracket(parser, error))
        return;
    const char *advice = NULL;
    if (parser->current.kind == TOKEN_NUMBER && parser->depth && expects(expected, "','"))
        advice = "put a comma between the numbers";
    else if (!xf_note_near_miss(parser, error))
        advice = general_advice(parser, expected);
    if (advice)
        xf_note(error, NOWHERE, "%s", advice);
}

void xf_report_unexpected(Parser *parser, const char *const *expected, size_t count) {
    if (parser->current.kind == TOKEN_STRAY) {
        report_stray(parser);
        return;
    }
    Expected all = {.count = count < MOST_EXPECTED ? count : MOST_EXPECTED};
    memcpy(all.names, expected, all.count * sizeof *expected);
    Expected kept = worth_saying(parser, &all);
    Diagnostic *error =
        xf_error(parser->diagnostics, parser->current.span, "syntax", "expected %s, but found %s",
                 list_expected(parser->transient, &kept), describe_found(parser));
    note_likely_slip(parser, &all, error);
}

void xf_report_too_deep(Parser *parser) {
    xf_error(parser->diagnostics, parser->current.span, "limit",
             "this is nested more than %d deep, which is the limit", NESTING_LIMIT);
}
