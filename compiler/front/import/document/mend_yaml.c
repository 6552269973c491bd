// YAML as OpenCV writes it and people type it: a first line of `%YAML:1.0`, no space after a colon
// or before a comment, tabs, and bare backslashes.
#include "front/import/document/mend.h"

typedef struct {
    Mending mending;
    uint64_t braces; // a bit for each open bracket, set where it is a brace
    size_t depth;
    size_t tab_width;
    bool value_next; // a quote or a bracket here would start a value
    bool key_next;
} YamlMender;

static const char widest_tab[] = "        ";

// A tab is one level: the least indentation that the file makes with spaces.
static size_t find_tab_width(const char *at) {
    size_t width = strlen(widest_tab);
    for (; *at; at = xf_skip_past(at, "\n")) {
        size_t spaces = strspn(at, " ");
        if (spaces > 1 && spaces < width && (xf_is_letter(at[spaces]) || at[spaces] == '-'))
            width = spaces;
    }
    return width;
}

static void copy_indentation(Mending *mending, size_t tab_width) {
    for (;;) {
        if (*mending->at == '\t') {
            xf_replace(mending, 1, widest_tab + strlen(widest_tab) - tab_width);
        } else if (xf_starts_with(mending->at, NO_BREAK_SPACE)) {
            xf_replace(mending, 2, " ");
        } else if (*mending->at == ' ') {
            xf_keep(mending, 1);
        } else {
            return;
        }
    }
}

// One that does not close on its line may be no string at all, but part of a longer text. A
// backslash is more often part of a Windows path than an escape, and no calibration needs one.
static void copy_quoted(Mending *mending) {
    char quote = *mending->at;
    xf_keep(mending, 1);
    for (const char *at; *(at = mending->at) && *at != '\n' && *at != quote;) {
        if (quote != '"' || *at != '\\')
            xf_keep_character(mending);
        else if (at[1] == '"' || at[1] == '\\')
            xf_keep(mending, 2);
        else
            xf_replace(mending, 1, "\\\\");
    }
    xf_keep(mending, *mending->at == quote);
}

static void copy_key(YamlMender *mender) {
    Mending *mending = &mender->mending;
    const char *end = mending->at;
    while (xf_is_letter(*end) || xf_is_digit(*end) || *end == '.' || *end == '-')
        end++;
    end += strspn(end, " ");
    xf_keep(mending, (size_t)(end - mending->at) + (*end == ':'));
    if (*end == ':' && !strchr(" \t\n", end[1]))
        xf_replace(mending, 0, " ");
    mender->value_next = *end == ':';
    mender->key_next = false;
}

static void copy_punctuation(YamlMender *mender) {
    const char *at = mender->mending.at;
    bool in_flow = mender->depth > 0;
    bool opens = strchr("[{", *at) && (mender->value_next || in_flow);
    if (opens) {
        mender->braces = mender->braces << 1 | (*at == '{');
        mender->depth++;
    } else if (strchr("]}", *at) && in_flow) {
        mender->braces >>= 1;
        mender->depth--;
    }
    bool new_item = opens || (*at == ',' && in_flow);
    bool spaced = strchr(" \t\n", at[1]);
    mender->value_next = new_item || (spaced && (*at == ':' || (*at == '-' && mender->value_next)));
    mender->key_next = new_item && (mender->braces & 1);
    xf_keep_character(&mender->mending);
}

static void copy_line(YamlMender *mender) {
    Mending *mending = &mender->mending;
    const char *start = mending->at;
    if (*start == '%')
        xf_blank_to(mending, start + strcspn(start, "\n"));
    copy_indentation(mending, mender->tab_width);
    if (mender->depth == 0)
        mender->key_next = mender->value_next = true;
    for (const char *at; *(at = mending->at) && *at != '\n';) {
        if (*at == '#' && (at == start || strchr(" \t,]}.", at[-1]) || xf_is_digit(at[-1])))
            xf_blank_to(mending, at + strcspn(at, "\n"));
        else if (*at == ' ' || *at == '\t')
            xf_blank_to(mending, at + 1);
        else if (xf_starts_with(at, NO_BREAK_SPACE))
            xf_blank_to(mending, at + 2);
        else if (mender->value_next && (*at == '!' || *at == '&')) // a tag or an anchor
            xf_keep(mending, strcspn(at, " \t\n,[]{}"));
        else if (mender->value_next && (*at == '"' || *at == '\''))
            copy_quoted(mending);
        else if (mender->key_next && xf_is_letter(*at))
            copy_key(mender);
        else
            copy_punctuation(mender);
    }
    xf_keep(mending, *mending->at == '\n');
}

Mending xf_mend_yaml(Arena *arena, const Source *source) {
    YamlMender mender = {.mending = xf_start_mending(arena, source),
                         .tab_width = find_tab_width(source->text)};
    while (*mender.mending.at)
        copy_line(&mender);
    return mender.mending;
}
