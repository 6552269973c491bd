// The settings of xfold_apply: the options of the command, each given as NAME=VALUE.
#include <string.h>

#include "api/apply.h"
#include "support/spelling.h"

enum { MOST_DIGITS = 17, LARGEST_SIZE = 1 << 26 };

// One setting, as it is tried against each known name in turn.
typedef struct {
    Call *call;
    const char *name, *value;
    bool known;
    Suggestion suggestion;
} Setting;

static bool is(Setting *setting, const char *name) {
    bool same = strcmp(setting->name, name) == 0;
    setting->known |= same;
    xf_consider(&setting->suggestion, name);
    return same;
}

static void refuse(const Setting *setting, const char *expected) {
    xf_error(setting->call->diagnostics, NOWHERE, "bad-option", "--%s takes %s, not `%s`",
             setting->name, expected, setting->value);
}

static size_t size_in(const Setting *setting, size_t least, size_t most) {
    const char *at = setting->value;
    size_t size = 0;
    for (; *at >= '0' && *at <= '9' && size <= most; at++)
        size = 10 * size + (size_t)(*at - '0');
    if (at == setting->value || *at || size < least || size > most)
        refuse(setting,
               xf_format(setting->call->arena, "a whole number from %zu to %zu", least, most));
    return size;
}

// The value's index among `words`.
static size_t choice_in(const Setting *setting, const char *const *words, size_t count) {
    Text expected = {.arena = setting->call->arena};
    for (size_t i = 0; i < count; i++) {
        if (strcmp(setting->value, words[i]) == 0)
            return i;
        xf_put_separator(&expected, i, count, "or");
        xf_put(&expected, words[i]);
    }
    refuse(setting, xf_string(&expected));
    return 0;
}

// By its name, or as itself.
static char mark_in(const Setting *setting, const char *marks, const char *expected) {
    static const struct {
        const char *name;
        char mark;
    } names[] = {{"point", '.'}, {"comma", ','}, {"semicolon", ';'}, {"bar", '|'},
                 {"tab", '\t'},  {"\\t", '\t'},  {"space", ' '}};
    char mark = (char)(strlen(setting->value) == 1 ? *setting->value : '\0');
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(setting->value, names[i].name) == 0)
            mark = names[i].mark;
    if (!mark || !strchr(marks, mark))
        refuse(setting, expected);
    return mark;
}

static void read_layout_setting(Setting *setting, PointOptions *file) {
    if (is(setting, "format"))
        file->format = setting->value;
    if (is(setting, "columns"))
        file->columns = setting->value;
    if (is(setting, "type"))
        file->type = setting->value;
    if (is(setting, "precision"))
        file->precision = (int)size_in(setting, 1, MOST_DIGITS);
    if (is(setting, "stride"))
        file->stride = size_in(setting, 1, LARGEST_SIZE);
    if (is(setting, "offset"))
        file->offset = size_in(setting, 0, LARGEST_SIZE);
    if (is(setting, "skip"))
        file->skip = size_in(setting, 0, LARGEST_SIZE);
    if (is(setting, "delimiter"))
        file->delimiter = mark_in(setting, " \t,;|", "space, tab, comma, semicolon or bar");
    if (is(setting, "decimal"))
        file->decimal = mark_in(setting, ".,", "point or comma");
}

static bool says_keep(const Setting *setting) {
    return choice_in(setting, (const char *[]){"move", "keep"}, 2) == 1;
}

static void read_motion_setting(Setting *setting, ApplySettings *settings) {
    static const char *const windings[] = {
        [WINDING_AUTO] = "auto", [WINDING_KEEP] = "keep", [WINDING_REVERSE] = "reverse"};
    static const char *const backends[] = {[XFOLD_BACKEND_AUTO] = "auto",
                                           [XFOLD_BACKEND_JIT] = "jit",
                                           [XFOLD_BACKEND_PORTABLE] = "portable"};
    if (is(setting, "body"))
        settings->file.body = setting->value;
    if (is(setting, "visible")) {
        settings->file.visible = true;
        if (*setting->value)
            refuse(setting, "no value");
    }
    if (is(setting, "normals"))
        settings->file.keep_normals = says_keep(setting);
    if (is(setting, "viewpoint"))
        settings->file.viewpoint = says_keep(setting) ? VIEWPOINT_KEEP : VIEWPOINT_MOVE;
    if (is(setting, "winding"))
        settings->winding = (WindingChoice)choice_in(setting, windings, COUNT_OF(windings));
    if (is(setting, "backend"))
        settings->backend = (xfold_backend)choice_in(setting, backends, COUNT_OF(backends));
}

bool xf_read_apply_settings(Call *call, const char *const *options, ApplySettings *settings) {
    *settings = (ApplySettings){0};
    for (; options && *options; options++) {
        size_t length = strcspn(*options, "=");
        const char *name = xf_copy_string(call->arena, *options, length);
        const char *value = *options + length + ((*options)[length] == '=');
        Setting setting = {call, name, value, .suggestion.word = name};
        read_layout_setting(&setting, &settings->file);
        read_motion_setting(&setting, settings);
        if (!setting.known)
            xf_note_suggestion(xf_error(call->diagnostics, NOWHERE, "bad-option",
                                        "there is no option `%s`", setting.name),
                               &setting.suggestion);
        if (xf_failed(call))
            return false;
    }
    return true;
}
