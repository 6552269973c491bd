// The course of an import: read the files, find their format, have it declare them.
#include "front/import/import.h"

#include "front/import/document/mend.h"
#include "front/import/importers.h"
#include "front/import/rig/pose.h"

enum { IMPORT_ERROR_LIMIT = 20 };

static bool starts_with_statement(const char *at) {
    static const char words[] =
        "const|param|steps|chain|import|convention|frame|transform|assert|kernel";
    while (*at && (strchr(" \t\n\f\v;#", *at) || (*at & 0x80)))
        at += *at == '#' ? strcspn(at, "\n") : 1;
    char word[sizeof "convention" + 1] = "";
    size_t length = 0;
    for (; length + 1 < sizeof word && (xf_is_letter(*at) || xf_is_digit(*at)); at++)
        word[length++] = *at;
    return length ? xf_is_named(word, words) && at[strspn(at, " \t")] != ':' : *at == '\0';
}

static Notation notation_of(const Source *source) {
    return xf_has_extension(source->name, ".urdf") ? NOTATION_XML : xf_notation_of(source);
}

static const Entry *read_tree(Diagnostics *diagnostics, Arena *arena, const Source *source) {
    Notation notation = notation_of(source);
    size_t text_length = strlen(source->text);
    if (text_length == source->length || notation == NOTATION_XML) // ROS stops at a zero byte
        return xf_read_document(diagnostics, arena, source, notation);
    xf_note(xf_error(diagnostics, (Span){source, (uint32_t)text_length, 1}, "not-text",
                     "this is not a text file: it has a zero byte"),
            NOWHERE, "the binary files that xfold reads are GLB, and COLMAP's in their folder");
    return NULL;
}

static bool recognises(const Importer *importer, const Entry *root) {
    return importer->notations & 1U << notation_of(root->span.source) && importer->recognise(root);
}

static const Importer *importer_for(const Entry *root) {
    for (const Importer *importer = xf_importers; root && importer->name; importer++)
        if (recognises(importer, root))
            return importer;
    return NULL;
}

// For a file that may well be something else. `scratch` holds the tree.
static const Entry *read_quietly(Arena *scratch, const Source *source) {
    return read_tree(&(Diagnostics){.arena = scratch}, scratch, source);
}

// What a tool leaves behind when it fails. It would pass as an .xf file that declares nothing.
static bool is_empty_data(const Source *source) {
    const char *dot = strrchr(source->name, '.');
    return source->length == 0 && dot && xf_is_named(dot + 1, "yaml|yml|json|xml|gltf|glb|bin");
}

bool xf_is_foreign(Arena *arena, const Source *source) {
    Notation notation = notation_of(source);
    if (notation == NOTATION_XML || starts_with_statement(source->text))
        return notation == NOTATION_XML || is_empty_data(source);
    // Where the name suggests the language, this is more likely a slip in it than anything unknown.
    bool has_extension = strchr(xf_base_name(source->name), '.') != NULL;
    if (!xf_has_extension(source->name, ".xf") && (has_extension || notation != NOTATION_LINES))
        return true;
    Arena *scratch = xf_scratch_new(arena);
    bool known = importer_for(read_quietly(scratch, source)) != NULL;
    xf_scratch_free(scratch);
    return known;
}

static void report_unknown_format(const Import *import, const Source *source) {
    static const char *const names[] = {[NOTATION_YAML] = "YAML",
                                        [NOTATION_JSON] = "JSON",
                                        [NOTATION_XML] = "XML",
                                        [NOTATION_LINES] = "plain text"};
    if (source->length == 0) {
        xf_error(import->diagnostics, (Span){source, 0, 0}, "unknown-format", "this file is empty");
        return;
    }
    const char *start = source->text + strspn(source->text, " \t\n");
    if (xf_starts_with(start, "```")) {
        xf_error(import->diagnostics, (Span){source, (uint32_t)(start - source->text), 3},
                 "unknown-format", "this is a Markdown code block: remove its lines of backticks");
        return;
    }
    Notation notation = notation_of(source);
    Diagnostic *error = xf_error(import->diagnostics, (Span){source, 0, 0}, "unknown-format",
                                 "this is %s, but in no format that xfold knows", names[notation]);
    for (const Importer *importer = xf_importers; importer->name; importer++)
        if (importer->notations & 1U << notation)
            xf_note(error, NOWHERE, "looked for %s: %s", importer->name, importer->sign);
    xf_note(error, NOWHERE, "an .xf file starts with a statement, such as `frame` or `import`");
}

static void begin(Import *import) {
    Program *program = import->program;
    import->diagnostics = &program->diagnostics;
    import->scratch = xf_scratch_new(program->arena);
    import->earlier_errors = program->diagnostics.error_count;
    import->earlier_links = program->links.count;
}

static bool has_failed(const Import *import) {
    return import->diagnostics->error_count > import->earlier_errors;
}

static const char *finish(Import *import) {
    if (!has_failed(import) && xf_check_option_values(import->program, &import->options)) {
        import->importer->declare(import);
        xf_set_loop_tolerances(import);
    }
    if (!has_failed(import))
        xf_report_unused_options(import->program, &import->options, import->importer->name);
    import->program->incomplete |= has_failed(import);
    xf_scratch_free(import->scratch);
    return import->importer ? import->importer->name : "unknown";
}

const char *xf_import_source(Import *import, const Source *source) {
    begin(import);
    APPEND(import->program->arena, import->program->sources, source);
    const Entry *root = read_tree(import->diagnostics, import->scratch, source);
    import->importer = importer_for(root);
    if (root && !import->importer)
        report_unknown_format(import, source);
    APPEND(import->scratch, import->documents, (Document){root, xf_base_name(source->name)});
    return finish(import);
}

static const Source *read_source(Import *import, const char *path, Span span) {
    const char *problem = "it is not a regular file";
    FileKind kind = xf_status_of(import->files, path).kind;
    const Source *source =
        kind == FILE_SPECIAL ? NULL : xf_source_of(import->files, path, &problem);
    if (!source)
        xf_error(import->diagnostics, span, "unreadable-file", "cannot read `%s`: %s", path,
                 problem);
    return source;
}

const Entry *xf_read_beside(Import *import, const char *path, Span span) {
    const Source *source = read_source(import, path, span);
    if (!source)
        return NULL;
    APPEND(import->program->arena, import->program->sources, source);
    return read_tree(import->diagnostics, import->scratch, source);
}

// A file that is picked only by its ending must prove to be of the format. Any other just is.
static void add_member(Import *import, const Importer *importer, const char *name, bool by_ending) {
    const char *path = xf_path_in(import->scratch, import->path, name);
    if (xf_status_of(import->files, path).kind != FILE_REGULAR)
        return;
    const Source *source = read_source(import, path, import->span);
    const Entry *root = source && by_ending ? read_quietly(import->scratch, source) : NULL;
    if (!source || (root && !recognises(importer, root)))
        return;
    APPEND(import->program->arena, import->program->sources, source);
    if (!root)
        root = read_tree(import->diagnostics, import->scratch, source);
    APPEND(import->scratch, import->documents, (Document){root, name});
}

static void add_members(Import *import, const Importer *importer, const char *pattern,
                        FileNames names) {
    if (*pattern != '*')
        add_member(import, importer, pattern, false);
    for (size_t i = 0; *pattern == '*' && i < names.count; i++) {
        const char *name = names.items[i];
        if (pattern[1] == '/')
            add_member(import, importer, xf_format(import->scratch, "%s%s", name, pattern + 1),
                       false);
        else if (*name != '.' && xf_has_extension(name, pattern + 1))
            add_member(import, importer, name, true);
    }
}

static void report_unknown_folder(const Import *import) {
    Diagnostic *error = xf_error(import->diagnostics, import->span, "unreadable-file",
                                 "cannot read `%s`: it is a folder, and holds no set of files that "
                                 "xfold knows",
                                 import->path);
    for (const Importer *importer = xf_importers; importer->name; importer++) {
        Text patterns = {.arena = import->scratch};
        for (size_t i = 0; i < MEMBER_PATTERN_LIMIT && importer->members[i]; i++)
            xf_print(&patterns, "%s%s", i ? ", " : "", importer->members[i]);
        if (patterns.length)
            xf_note(error, NOWHERE, "looked for %s: %s", importer->name, xf_string(&patterns));
    }
}

const char *xf_import_folder(Import *import) {
    begin(import);
    import->from_folder = true;
    FileNames names = {0};
    const char *problem = xf_names_in(import->files, import->path, &names);
    if (problem)
        xf_error(import->diagnostics, import->span, "unreadable-file", "cannot read `%s`: %s",
                 import->path, problem);
    for (const Importer *importer = xf_importers;
         importer->name && !import->importer && !has_failed(import); importer++) {
        for (size_t i = 0; i < MEMBER_PATTERN_LIMIT && importer->members[i]; i++)
            add_members(import, importer, importer->members[i], names);
        import->importer = import->documents.count ? importer : NULL;
    }
    if (!import->importer && !has_failed(import))
        report_unknown_folder(import);
    return finish(import);
}

const char *xf_full_name(const Import *import, const char *name, const char *suffix) {
    Text text = {.arena = import->scratch};
    xf_put(&text, import->prefix ? import->prefix : "");
    xf_put(&text, import->prefix ? "." : "");
    xf_put(&text, name);
    xf_put(&text, suffix);
    return xf_string(&text);
}

bool xf_has_given_up(const Import *import) {
    return import->diagnostics->error_count >= import->earlier_errors + IMPORT_ERROR_LIMIT;
}

bool xf_is_first(Import *import, const char *matter) {
    bool first = !xf_table_get(&import->warned, matter);
    xf_table_set(import->scratch, &import->warned, matter, import);
    return first;
}

Diagnostic *xf_obstacle(const Import *import, Span span, const char *code, const char *format,
                        ...) {
    Text message = {.arena = import->scratch};
    va_list args;
    va_start(args, format);
    xf_vprint(&message, format, args);
    va_end(args);
    return xf_error(&(Diagnostics){.arena = import->program->arena}, span, code, "%s",
                    xf_string(&message));
}
