// Depfiles, escaped as gcc's are, since that is what Make, Ninja and CMake all read.
//
// No escape of `;` or `|` suits all three, so those are written as `?`. Make takes that for a
// wildcard and finds the file. Ninja finds none, and so compiles every time, which is safe.
#include <string.h>

#include "back/c/emit.h"
#include "support/escape.h"
#include "support/system.h"

static char respell(char c) {
    if (c == ';' || c == '|')
        return '?';
    if (xf_is_separator(c))
        return '/';
    return c;
}

static bool put_path(Program *program, Text *text, const char *path) {
    size_t length = strlen(path);
    if (strpbrk(path, "\n\r\t") || (length > 0 && path[length - 1] == '\\')) {
        Text shown = {.arena = program->arena};
        xf_put_printable(&shown, path, length);
        Diagnostic *error = xf_error(&program->diagnostics, NOWHERE, "depfile-name",
                                     "a depfile cannot name '%s'", xf_string(&shown));
        xf_note(error, NOWHERE, "build tools cannot read a tab, a line end or a final backslash");
        return false;
    }
    size_t backslashes = 0;
    for (const char *c = path; *c; c++) {
        char spelt = respell(*c);
        bool in_drive = c < path + xf_root_length(path);
        // Before a space, the name's own backslashes are doubled too.
        size_t escapes =
            spelt == ' ' ? backslashes + 1 : spelt == '#' || (spelt == ':' && !in_drive);
        while (escapes-- > 0)
            xf_put_char(text, '\\');
        if (spelt == '$')
            xf_put_char(text, '$');
        xf_put_char(text, spelt);
        backslashes = spelt == '\\' ? backslashes + 1 : 0;
    }
    return true;
}

bool xf_emit_depfile(Program *program, const char *target, Text *out) {
    if (!put_path(program, out, target))
        return false;
    xf_put_char(out, ':');
    for (size_t i = 0; i < program->sources.count; i++) {
        const Source *source = program->sources.items[i];
        if (!source->on_disk)
            continue;
        xf_put(out, " \\\n  ");
        if (!put_path(program, out, source->name))
            return false;
    }
    xf_put_char(out, '\n');

    // An empty rule for each import keeps Make going once the file is no longer imported, and gone.
    for (size_t i = 1; i < program->sources.count; i++) {
        const Source *source = program->sources.items[i];
        if (!source->on_disk)
            continue;
        xf_put_char(out, '\n');
        put_path(program, out, source->name);
        xf_put(out, ":\n");
    }
    return true;
}
