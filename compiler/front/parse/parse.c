// Drives the grammar: decides where each statement ends, and where to go on after an error.
#include <string.h>

#include "grammar.h"

static Token next_token(Parser *parser) {
    if (parser->unread_count)
        return parser->unread[--parser->unread_count];
    Token *token = &parser->scanned;
    token->starts_line = token->kind == TOKEN_LINE_END;
    token->kind = xf_scan(parser->scanner);
    if (token->kind == TOKEN_END)
        token->span = (Span){parser->source, (uint32_t)parser->source->length, 0};
    return *token;
}

static void unread(Parser *parser, Token token) {
    parser->unread[parser->unread_count++] = token;
}

// A line end counts unless it is inside ( ) or [ ], after a comma, or before a block or its `to`.
static Token next_significant(Parser *parser) {
    Token token = next_token(parser);
    if (token.kind != TOKEN_LINE_END)
        return token;
    Token after;
    do
        after = next_token(parser);
    while (after.kind == TOKEN_LINE_END);
    bool bracketed = parser->depth && parser->open[parser->depth - 1].kind != '{';
    bool between_blocks = parser->current.kind == '}' && after.kind == TOKEN_TO;
    if (bracketed || between_blocks || parser->current.kind == ',' || after.kind == '{')
        return after;
    unread(parser, after);
    token.span.length = 0;
    return token;
}

// Whether the next token does.
static bool starts_clause(const Parser *parser) {
    int kind = parser->current.kind;
    bool in_block = parser->depth && parser->open[parser->depth - 1].kind == '{';
    return !parser->token_count ||
           (in_block && (kind == '{' || kind == ';' || kind == TOKEN_LINE_END));
}

// Moves `current` on, to TOKEN_END where the statement ends. False if it nests too deeply.
static bool advance(Parser *parser) {
    Token token = next_significant(parser);
    if (parser->depth == 0 && (token.kind == TOKEN_LINE_END || token.kind == ';'))
        token.kind = TOKEN_END;
    if (starts_clause(parser))
        parser->clause = token;
    else if (parser->current.kind == '}' && parser->depth < NESTING_LIMIT)
        parser->clause = parser->outer_clauses[parser->depth];
    parser->previous = parser->current;
    parser->current = token;
    if (++parser->token_count == 2)
        parser->second = token;
    if ((token.kind == ')' || token.kind == ']' || token.kind == '}') && parser->depth) {
        parser->depth--;
    } else if (token.kind == '(' || token.kind == '[' || token.kind == '{') {
        if (parser->depth == NESTING_LIMIT)
            return false;
        parser->outer_clauses[parser->depth] = parser->clause;
        parser->open[parser->depth++] = token;
    }
    return true;
}

bool xf_is_word_token(Token token) {
    return token.kind >= TOKEN_ID && token.kind <= TOKEN_ROW_VECTORS;
}

static Name name_of(Parser *parser, Token token) {
    const char *chars = parser->source->text + token.span.offset;
    size_t quote = token.kind != TOKEN_STRING ? 0 : *chars == '"' ? 1 : strlen("“");
    Name name = {token.spelling, token.span, quote > 0};
    if (!name.text)
        name.text = xf_copy_string(parser->tree, chars + quote, token.span.length - 2 * quote);
    return name;
}

int xf_grammar_lex(XF_GRAMMAR_STYPE *value, Span *span, Parser *parser) {
    if (!advance(parser)) {
        xf_report_too_deep(parser);
        return TOKEN_XF_GRAMMAR_error;
    }
    Token token = parser->current;
    *span = token.span;
    if (token.kind == TOKEN_NUMBER)
        value->TOKEN_NUMBER =
            xf_real_parse(parser->source->text + token.span.offset, token.span.length);
    else if (xf_is_word_token(token))
        value->TOKEN_ID = name_of(parser, token);
    return token.kind;
}

static bool starts_declaration(const Parser *parser, Token token) {
    return token.starts_line && token.kind >= TOKEN_CONST && token.kind <= TOKEN_KERNEL &&
           token.span.offset > parser->first.span.offset;
}

// Skips the rest of a statement. With a bracket left open, that is up to a line that starts as a
// declaration does, even if its first word has already been taken for a name.
static void recover(Parser *parser) {
    if (starts_declaration(parser, parser->previous) && xf_is_word_token(parser->current)) {
        unread(parser, parser->current);
        unread(parser, parser->previous);
        return;
    }
    for (; parser->current.kind != TOKEN_END; advance(parser))
        if (starts_declaration(parser, parser->current)) {
            unread(parser, parser->current);
            return;
        }
}

static const Statement *lost_statement(Parser *parser) {
    Statement lost = {.kind = STATEMENT_LOST};
    if (xf_is_word_token(parser->first))
        lost.word = name_of(parser, parser->first);
    if (xf_is_word_token(parser->second))
        lost.name = name_of(parser, parser->second);
    xf_finish_statement(parser, parser->first.span, lost);
    return parser->statement;
}

Parser *xf_parser_new(Arena *scratch, Diagnostics *diagnostics, const Source *source) {
    Parser *parser = NEW(scratch, Parser);
    parser->source = source;
    parser->diagnostics = diagnostics;
    parser->scratch = scratch;
    parser->transient = xf_scratch_new(scratch);
    xf_scanner_start(parser);
    return parser;
}

const Statement *xf_parse_statement(Parser *parser) {
    do
        parser->first = next_token(parser);
    while (parser->first.kind == TOKEN_LINE_END || parser->first.kind == ';');
    if (parser->first.kind == TOKEN_END)
        return NULL;
    unread(parser, parser->first);

    xf_arena_clear(parser->transient);
    parser->tree =
        parser->first.kind == TOKEN_STEPS ? parser->diagnostics->arena : parser->transient;
    parser->second = parser->previous = parser->current = (Token){0};
    parser->token_count = parser->depth = 0;
    if (xf_grammar_parse(parser) == 0)
        return parser->statement;
    recover(parser);
    return lost_statement(parser);
}
