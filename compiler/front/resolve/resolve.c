#include "front/resolve/resolve.h"

#include <string.h>

#include "front/resolve/resolver.h"

// Past this many errors, the file is most likely not what its user thinks it is.
enum { ERROR_LIMIT = 100 };

extern const unsigned char xf_builtin_conventions[]; // builtin.xf, terminated

static void resolve_lost(Resolver *resolver, const Statement *statement) {
    static const char *const harmless[] = {"const", "param", "steps", "chain", "assert", "kernel"};
    bool may_connect = true;
    for (size_t i = 0; i < COUNT_OF(harmless); i++)
        may_connect = may_connect && !xf_is_word(statement->word, harmless[i]);
    resolver->program->incomplete |= may_connect;
    resolver->program->names->lost_import |= xf_is_word(statement->word, "import");
    if (statement->name.text)
        xf_lose_name(resolver->program, statement->name.text);
}

static void (*const resolvers[STATEMENT_KIND_COUNT])(Resolver *, const Statement *) = {
    [STATEMENT_CONST] = xf_resolve_const,      [STATEMENT_PARAM] = xf_resolve_param,
    [STATEMENT_STEPS] = xf_resolve_step_list,  [STATEMENT_CHAIN] = xf_resolve_chain,
    [STATEMENT_IMPORT] = xf_resolve_import,    [STATEMENT_CONVENTION] = xf_resolve_convention,
    [STATEMENT_FRAME] = xf_resolve_frame,      [STATEMENT_TRANSFORM] = xf_resolve_transform,
    [STATEMENT_IS] = xf_resolve_assertion,     [STATEMENT_MAPS] = xf_resolve_assertion,
    [STATEMENT_EQUALS] = xf_resolve_assertion, [STATEMENT_KERNEL] = xf_resolve_kernel,
    [STATEMENT_LOST] = resolve_lost,
};

bool xf_resolve_next(Resolver *resolver, Parser *parser) {
    const Statement *statement =
        resolver->diagnostics->error_count < ERROR_LIMIT ? xf_parse_statement(parser) : NULL;
    if (statement)
        resolvers[statement->kind](resolver, statement);
    return statement != NULL;
}

void xf_resolve_statements(Resolver *resolver, const Source *source) {
    Arena *scratch = xf_scratch_new(resolver->arena);
    Parser *parser = xf_parser_new(scratch, resolver->diagnostics, source);
    while (xf_resolve_next(resolver, parser))
        continue;
    xf_scratch_free(scratch);
}

static Resolver resolver_of(Program *program) {
    return (Resolver){.program = program,
                      .arena = program->arena,
                      .graph = &program->graph,
                      .diagnostics = &program->diagnostics,
                      .horizon = SIZE_MAX};
}

Program *xf_program_new(Arena *arena) {
    Program *program = NEW(arena, Program);
    program->arena = program->diagnostics.arena = program->graph.arena = arena;
    program->names = NEW(arena, Names);

    const char *text = (const char *)xf_builtin_conventions;
    Resolver resolver = resolver_of(program);
    resolver.builtin = true;
    xf_resolve_statements(&resolver, xf_source_from_bytes(arena, "<built-in>", text, strlen(text)));
    return program;
}

// What xf_resolve_again needs of it.
static const LoadRequest *keep_request(Arena *arena, const LoadRequest *request) {
    const char **options = NEW_ARRAY(arena, const char *, request->option_count);
    for (size_t i = 0; i < request->option_count; i++)
        options[i] = xf_format(arena, "%s", request->options[i]);
    LoadRequest kept = {.name = xf_format(arena, "%s", request->name),
                        .options = options,
                        .option_count = request->option_count};
    return xf_copy(arena, &kept, 1, sizeof kept);
}

void xf_resolve_request(Program *program, const LoadRequest *request) {
    Resolver resolver = resolver_of(program);
    program->names->reading = true;
    program->request = request;
    xf_read_request(&resolver);
    program->request = keep_request(program->arena, request);
    xf_finish_names(program);
    if (program->diagnostics.error_count >= ERROR_LIMIT) {
        program->incomplete = true;
        xf_error(&program->diagnostics, NOWHERE, "limit", "stopped reading after %d errors",
                 ERROR_LIMIT);
    }
}

void xf_resolve_again(Program *program, const Program *original, const Source *const *changed,
                      size_t count) {
    LoadRequest request = *original->request;
    request.stored_count = count + original->sources.count;
    StoredFile *stored = NEW_ARRAY(program->arena, StoredFile, request.stored_count);
    for (size_t i = 0; i < request.stored_count; i++) { // the first of a name counts
        const Source *source = i < count ? changed[i] : original->sources.items[i - count];
        stored[i] = (StoredFile){source->name, source->text, source->length};
    }
    request.stored = stored;
    xf_resolve_request(program, &request);
}

void xf_resolve_conventions(Program *program, const char *from, const char *to,
                            const char *facing) {
    const Convention *source = xf_require_convention(program, from, NOWHERE);
    const Convention *target = xf_require_convention(program, to, NOWHERE);
    if (!source || !target)
        return;
    const char *parent_name = source == target ? xf_format(program->arena, "%s2", to) : to;
    Frame *child = xf_declare_frame(program, from, NOWHERE, source);
    const Frame *parent = xf_declare_frame(program, parent_name, NOWHERE, target);
    Resolver resolver = resolver_of(program);
    xf_place(&resolver, child, parent, &(Statement){.detail = {.text = facing}});
}
