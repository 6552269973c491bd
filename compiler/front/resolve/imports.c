// Reading files: the main one and its imports, each once, as .xf or as URDF.
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "front/import/urdf/urdf.h"
#include "front/resolve/resolver.h"

typedef struct {
    const Source *source;
    bool open; // still being read, so importing it again is a cycle
} Import;

static bool ends_with(const char *text, const char *ending) {
    size_t length = strlen(text);
    return length >= strlen(ending) && strcasecmp(text + length - strlen(ending), ending) == 0;
}

static bool is_urdf(const Source *source) {
    return ends_with(source->name, ".urdf") || source->text[strspn(source->text, " \t\n")] == '<';
}

// Tells a file by what it is, not by its path. A robot under another prefix is another import.
static const char *identity(Arena *arena, const struct stat *status, const char *prefix) {
    return xf_format(arena, "%ju:%ju%s%s", (uintmax_t)status->st_dev, (uintmax_t)status->st_ino,
                     prefix ? " as " : "", prefix ? prefix : "");
}

static void lose_import(Program *program) {
    program->incomplete = program->names->lost_import = true;
}

static void read_source(Resolver *resolver, const Source *source, const char *key,
                        const char *prefix) {
    Program *program = resolver->program;
    Import *import = NEW(resolver->arena, Import);
    *import = (Import){source, true};
    xf_table_set(resolver->arena, &resolver->imports, key, import);
    APPEND(resolver->arena, program->sources, source);

    size_t earlier_errors = resolver->diagnostics->error_count;
    size_t text_length = strlen(source->text);
    if (text_length < source->length) {
        xf_error(resolver->diagnostics, (Span){source, (uint32_t)text_length, 1}, "not-text",
                 "this is not a text file: it has a zero byte");
        lose_import(program);
    } else if (is_urdf(source)) {
        xf_import_urdf(program, source, prefix);
        if (resolver->diagnostics->error_count > earlier_errors)
            lose_import(program);
    } else {
        resolver->import_depth++;
        xf_resolve_statements(resolver, source);
        resolver->import_depth--;
    }
    import->open = false;
}

void xf_read_main_source(Resolver *resolver, const Source *source) {
    struct stat status;
    bool known = source->on_disk && stat(source->name, &status) == 0;
    read_source(resolver, source, known ? identity(resolver->arena, &status, NULL) : "", NULL);
}

static const char *beside(Arena *arena, const char *importer, const char *file) {
    const char *slash = strrchr(importer, '/');
    int folder = slash && file[0] != '/' ? (int)(slash + 1 - importer) : 0;
    return xf_format(arena, "%.*s%s", folder, importer, file);
}

static bool import_file(Resolver *resolver, const Statement *statement) {
    Span span = statement->detail.span;
    const char *prefix = statement->name.text;
    const char *path = beside(resolver->arena, span.source->name, statement->detail.text);

    // Opening a pipe or a terminal could wait for ever.
    struct stat status = {0};
    bool special = stat(path, &status) == 0 && !S_ISREG(status.st_mode);
    const char *key = identity(resolver->arena, &status, prefix);
    const Import *earlier = xf_table_get(&resolver->imports, key);
    if (earlier && earlier->open) {
        Diagnostic *error =
            xf_error(resolver->diagnostics, span, "import-cycle",
                     "`%s` imports itself: the imports go round in a cycle", earlier->source->name);
        xf_note(error, NOWHERE, "move what the files share into one that imports none of them");
    }
    if (earlier)
        return !earlier->open;

    const char *problem = "it is not a regular file";
    const Source *source = special ? NULL : xf_source_read(resolver->arena, path, &problem);
    if (!source) {
        Diagnostic *error = xf_error(resolver->diagnostics, span, "unreadable-file",
                                     "cannot read `%s`: %s", path, problem);
        xf_note(error, NOWHERE, "an import is relative to the file that it stands in");
        return false;
    }
    if (prefix && !is_urdf(source)) {
        xf_error(resolver->diagnostics, statement->name.span, "bad-import",
                 "only a URDF is imported under a name: remove `as %s`", prefix);
        return false;
    }
    read_source(resolver, source, key, prefix);
    return true;
}

void xf_resolve_import(Resolver *resolver, const Statement *statement) {
    if (resolver->import_depth > NESTING_LIMIT)
        xf_error(resolver->diagnostics, statement->span, "limit",
                 "imports are nested more than %d deep, which is the limit", NESTING_LIMIT);
    else if (import_file(resolver, statement))
        return;
    lose_import(resolver->program);
}
