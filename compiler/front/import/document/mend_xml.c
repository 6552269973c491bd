// XML as TinyXML reads it, and so as ROS does and real robots have it. That takes a bare `&`, an
// unknown entity, `<` or no quotes in an attribute, attributes with no space between them, `--` in
// a comment, a late declaration, and more than one outermost element. The copy has none of these:
// its outermost elements are all inside one more, which is never closed.
#include <stdlib.h>

#include "front/import/document/mend.h"
#include "support/table.h"

typedef struct {
    Mending mending;
    Table entities; // those that the file declares
    bool external;  // it names a DTD, which may declare more
    bool started;   // an element has been seen
} XmlMender;

static const char spaces[] = " \t\n";

static bool starts_name(char c) {
    return xf_is_letter(c) || c == ':' || (c & 0x80);
}

static size_t name_length(const char *at) {
    size_t length = 0;
    while (starts_name(at[length]) || xf_is_digit(at[length]) || at[length] == '-' ||
           at[length] == '.')
        length++;
    return length;
}

// `at` is after "&#".
static bool is_character_number(const char *at) {
    bool hexadecimal = *at == 'x';
    at += hexadecimal;
    if (at[strspn(at, hexadecimal ? "0123456789abcdefABCDEF" : "0123456789")] != ';')
        return false;
    unsigned long c = strtoul(at, NULL, hexadecimal ? 16 : 10);
    return c == '\t' || c == '\n' || c == '\r' || (c >= ' ' && c < 0xD800) ||
           (c >= 0xE000 && c < 0xFFFE) || (c >= 0x10000 && c <= 0x10FFFF);
}

static bool is_reference(const XmlMender *mender, bool in_attribute) {
    static const char *const predefined[] = {"amp;", "lt;", "gt;", "quot;", "apos;"};
    const char *name = mender->mending.at + 1;
    if (*name == '#')
        return is_character_number(name + 1);
    for (size_t i = 0; i < COUNT_OF(predefined); i++)
        if (xf_starts_with(name, predefined[i]))
            return true;
    size_t length = name_length(name);
    return starts_name(*name) && name[length] == ';' &&
           (xf_table_find(&mender->entities, name, length) || (mender->external && !in_attribute));
}

static void copy_character(XmlMender *mender, bool in_attribute) {
    Mending *mending = &mender->mending;
    if (*mending->at == '&' && !is_reference(mender, in_attribute))
        xf_replace(mending, 1, "&amp;");
    else if (*mending->at == '<')
        xf_replace(mending, 1, "&lt;");
    else if (xf_starts_with(mending->at, "]]>"))
        xf_replace(mending, 1, "&#93;");
    else
        xf_keep_character(mending);
}

static void copy_value(XmlMender *mender) {
    Mending *mending = &mender->mending;
    char quote = *mending->at;
    if (quote != '"' && quote != '\'') {
        xf_replace(mending, 0, "\"");
        while (!strchr(" \t\n/>", *mending->at))
            copy_character(mender, true);
        xf_replace(mending, 0, "\"");
        return;
    }
    for (xf_keep(mending, 1); *mending->at && *mending->at != quote;)
        copy_character(mender, true);
    xf_keep(mending, *mending->at == quote);
    if (starts_name(*mending->at))
        xf_replace(mending, 0, " ");
}

// `gap` is the space between the bracket and the name.
static void copy_tag(XmlMender *mender, size_t gap) {
    Mending *mending = &mender->mending;
    if (!mender->started)
        xf_replace(mending, 0, "<_>");
    mender->started = true;
    xf_keep(mending, 1);
    xf_replace(mending, gap, "");
    while (*mending->at && *mending->at != '>') {
        bool equals = *mending->at == '=';
        xf_keep_character(mending);
        if (equals) {
            xf_keep(mending, strspn(mending->at, spaces));
            copy_value(mender);
        }
    }
    xf_keep(mending, *mending->at == '>');
}

static void copy_doctype(XmlMender *mender) {
    Mending *mending = &mender->mending;
    bool in_subset = false;
    for (const char *at; *(at = mending->at) && (in_subset || *at != '>');) {
        if (xf_starts_with(at, "<!ENTITY")) {
            const char *name = at + strlen("<!ENTITY");
            name += strspn(name, spaces);
            xf_table_insert(mending->copy.arena, &mender->entities, name, name_length(name),
                            mender);
        }
        in_subset = *at == '[' || (in_subset && *at != ']');
        if (xf_starts_with(at, "<!--")) {
            xf_blank_to(mending, xf_skip_past(at + 4, "-->"));
        } else if (*at == '"' || *at == '\'') {
            mender->external |= !in_subset;
            xf_keep(mending, (size_t)(xf_skip_past(at + 1, *at == '"' ? "\"" : "'") - at));
        } else {
            xf_keep(mending, 1);
        }
    }
    xf_keep(mending, *mending->at == '>');
}

// One with no end is left for expat to report.
static void blank_through(Mending *mending, size_t opener, const char *closer) {
    const char *end = xf_skip_past(mending->at + opener, closer);
    size_t length = (size_t)(end - mending->at);
    if (length >= opener + strlen(closer) && xf_starts_with(end - strlen(closer), closer))
        xf_blank_to(mending, end);
    else
        xf_keep(mending, length);
}

static void copy_markup(XmlMender *mender) {
    Mending *mending = &mender->mending;
    const char *at = mending->at;
    size_t gap = strspn(at + 1, spaces);
    if (xf_starts_with(at, "<!--"))
        blank_through(mending, 4, "-->");
    else if (xf_starts_with(at, "<![CDATA["))
        blank_through(mending, 9, "]]>");
    else if (xf_starts_with(at, "<!DOCTYPE") && !mender->started)
        copy_doctype(mender);
    else if (starts_name(at[1 + gap]) || at[1 + gap] == '/')
        copy_tag(mender, gap);
    else
        blank_through(mending, 1, ">");
}

Mending xf_mend_xml(Arena *arena, const Source *source) {
    XmlMender mender = {.mending = xf_start_mending(arena, source)};
    for (const char *at; *(at = mender.mending.at);) {
        if (*at == '<')
            copy_markup(&mender);
        else if (mender.started)
            copy_character(&mender, false);
        else
            xf_blank_to(&mender.mending, at + 1);
    }
    return mender.mending;
}
