// Reading files: the main one and its imports, each once. The .xf files that are being read stand
// on a stack of their own, so that nested imports take none of the thread's.
#include <string.h>

#include "front/import/import.h"
#include "front/resolve/resolver.h"

// An .xf file that has been met, or with no source, another file.
typedef struct {
    const Source *source;
    Arena *scratch;
    Parser *parser; // NULL once it has been read; until then, importing it again is a cycle
} Reading;

typedef struct Imports {
    Files files;
    Table met; // Reading, by identity
    LIST(Reading *) open;
} Imports;

static void lose_import(Program *program) {
    program->incomplete = program->names->lost_import = true;
}

// Tells a file by what it is, not by its path. Under another prefix or options it is another
// import.
static const char *identity(Arena *arena, const char *file, const Import *import) {
    Text text = {.arena = arena};
    xf_put(&text, file);
    if (import->prefix)
        xf_print(&text, "\nas %s", import->prefix);
    for (size_t i = 0; i < import->options.given.count; i++)
        xf_print(&text, "\n%s=%s", import->options.given.items[i].key,
                 import->options.given.items[i].value);
    return xf_string(&text);
}

static bool open_source(Resolver *resolver, const Import *import, const Source *source,
                        Reading *reading) {
    APPEND(resolver->arena, resolver->program->sources, source);
    size_t text_length = strlen(source->text);
    if (text_length < source->length) {
        xf_error(resolver->diagnostics, (Span){source, (uint32_t)text_length, 1}, "not-text",
                 "this is not a text file: it has a zero byte");
    } else if (import->prefix) {
        xf_error(resolver->diagnostics, import->span, "bad-import",
                 "an .xf file is not imported under a name: remove `as %s`", import->prefix);
    } else if (import->options.given.count) {
        const Option *option = &import->options.given.items[0];
        xf_error(resolver->diagnostics, option->span, "import-option",
                 "an .xf file takes no options: put `%s` on the import that needs it", option->key);
    } else {
        reading->source = source;
        reading->scratch = xf_scratch_new(resolver->arena);
        reading->parser = xf_parser_new(reading->scratch, resolver->diagnostics, source);
        APPEND(resolver->arena, resolver->files->open, reading);
    }
    return reading->parser != NULL;
}

// With no source, it is a folder. An .xf file is only opened here.
static bool take_in(Resolver *resolver, Import *import, const Source *source, const char *key) {
    Reading *reading = NEW(resolver->arena, Reading);
    xf_table_set(resolver->arena, &resolver->files->met, key, reading);
    if (source && !xf_is_foreign(resolver->arena, source))
        return open_source(resolver, import, source, reading);
    size_t earlier_errors = resolver->diagnostics->error_count;
    const char *format = source ? xf_import_source(import, source) : xf_import_folder(import);
    if (resolver->files->open.count == 0)
        resolver->program->format = format;
    return resolver->diagnostics->error_count == earlier_errors;
}

static bool import_path(Resolver *resolver, Import *import) {
    FileStatus status = xf_status_of(import->files, import->path);
    const char *key = identity(resolver->arena, status.identity, import);
    const Reading *earlier = *status.identity ? xf_table_get(&resolver->files->met, key) : NULL;
    if (earlier && earlier->parser) {
        Diagnostic *error =
            xf_error(resolver->diagnostics, import->span, "import-cycle",
                     "`%s` imports itself: the imports go round in a cycle", earlier->source->name);
        xf_note(error, NOWHERE, "move what the files share into one that imports none of them");
    }
    if (earlier)
        return !earlier->parser;
    if (status.kind == FILE_FOLDER)
        return take_in(resolver, import, NULL, key);

    // Opening a pipe or a terminal could wait for ever, so only the user may ask for that.
    bool imported = import->span.source != NULL;
    const char *problem = "it is not a regular file";
    const Source *source = imported && status.kind == FILE_SPECIAL
                               ? NULL
                               : xf_source_of(import->files, import->path, &problem);
    if (source)
        return take_in(resolver, import, source, key);
    Diagnostic *error = xf_error(resolver->diagnostics, import->span, "unreadable-file",
                                 "cannot read `%s`: %s", import->path, problem);
    if (imported)
        xf_note(error, NOWHERE, "an import is relative to the file that it stands in");
    return false;
}

// As it would stand on a command line.
static const char *option_value(Resolver *resolver, const Expr *expr) {
    if (expr->kind == EXPR_NAME)
        return xf_format(resolver->arena, "%s", expr->name.text);
    Value value;
    if (!xf_evaluate(resolver, expr, &value))
        return NULL;
    Text text = {.arena = resolver->arena};
    for (size_t i = 0; i < value.count; i++)
        xf_print(&text, "%s%.15g", i ? "," : "", xf_double(value.at[i]));
    xf_put(&text, value.dimension.length == 1 ? " m" : "");
    return xf_string(&text);
}

static bool resolve_options(Resolver *resolver, ExprList list, Options *options) {
    for (const Expr *expr = list.first; expr; expr = expr->next) {
        if (!expr->label.text) {
            xf_error(resolver->diagnostics, expr->span, "import-option",
                     "an option has a name before its value, as in `imu: flu` or `unit: mm`");
            return false;
        }
        Option option = {.key = xf_format(resolver->arena, "%s", expr->label.text),
                         .value = option_value(resolver, expr),
                         .span = xf_span_join(expr->label.span, expr->span),
                         .value_span = expr->span};
        if (!option.value)
            return false;
        APPEND(resolver->arena, options->given, option);
    }
    return true;
}

void xf_resolve_import(Resolver *resolver, const Statement *statement) {
    Span span = statement->detail.span;
    Import import = {
        .program = resolver->program,
        .files = &resolver->files->files,
        .path = xf_path_beside(resolver->arena, span.source->name, statement->detail.text),
        .span = span,
        .prefix = statement->name.text,
    };
    if (resolver->files->open.count > NESTING_LIMIT)
        xf_error(resolver->diagnostics, statement->span, "limit",
                 "imports are nested more than %d deep, which is the limit", NESTING_LIMIT);
    else if (resolve_options(resolver, statement->options, &import.options) &&
             import_path(resolver, &import))
        return;
    lose_import(resolver->program);
}

static bool split_options(Resolver *resolver, const LoadRequest *request, Options *options) {
    for (size_t i = 0; i < request->option_count; i++) {
        const char *text = request->options[i];
        const char *equals = strrchr(text, '=');
        if (!equals || equals == text) {
            xf_error(resolver->diagnostics, NOWHERE, "import-option",
                     "an option is KEY=VALUE, such as `imu=flu`, and not `%s`", text);
            return false;
        }
        APPEND(resolver->arena, options->given,
               (Option){.key = xf_copy_string(resolver->arena, text, (size_t)(equals - text)),
                        .value = xf_format(resolver->arena, "%s", equals + 1)});
    }
    return true;
}

static bool import_bytes(Resolver *resolver, Import *import, const LoadRequest *request) {
    const char *problem = NULL;
    const Source *source = xf_source_of_bytes(
        resolver->arena, &(StoredFile){request->name, request->bytes, request->size}, &problem);
    if (!source)
        xf_error(resolver->diagnostics, NOWHERE,
                 request->size > (size_t)SOURCE_LIMIT_MIB << 20 ? "limit" : "unreadable-file",
                 "cannot read `%s`: %s", request->name, problem);
    return source && take_in(resolver, import, source, "");
}

void xf_read_request(Resolver *resolver) {
    const LoadRequest *request = resolver->program->request;
    Imports imports = {.files = xf_files_of(resolver->arena, request)};
    resolver->files = &imports;
    Import first = {.program = resolver->program, .files = &imports.files, .path = request->name};
    if (!split_options(resolver, request, &first.options) ||
        !(request->bytes ? import_bytes(resolver, &first, request) : import_path(resolver, &first)))
        lose_import(resolver->program);
    while (imports.open.count > 0) {
        Reading *reading = imports.open.items[imports.open.count - 1];
        if (xf_resolve_next(resolver, reading->parser))
            continue;
        xf_scratch_free(reading->scratch);
        reading->parser = NULL;
        imports.open.count--;
    }
    resolver->files = NULL;
}
