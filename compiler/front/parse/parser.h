// What the scanner, the grammar and their driver share.
#pragma once

#include "front/parse/parse.h"

typedef struct {
    int kind; // from the grammar's header
    Span span;
    const char *spelling; // where that is not the source's: "deg" for a degree sign
    bool starts_line;
} Token;

struct Parser {
    const Source *source;
    Diagnostics *diagnostics;
    Arena *scratch;
    Arena *transient; // cleared for each statement
    Arena *tree;      // where this statement's nodes go

    void *scanner;
    Token scanned; // the scanner keeps its span and spelling up to date
    Token unread[2];
    size_t unread_count;

    // The statement being read
    Token first, second, previous, current;
    Token clause; // the first of the innermost statement, step, property or option
    size_t token_count;
    Token open[NESTING_LIMIT]; // brackets
    Token outer_clauses[NESTING_LIMIT];
    size_t depth;
    Statement *statement;
};

// grammar/scanner.l
void xf_scanner_start(Parser *parser);
int xf_scan(void *scanner);

// parse.c: whether it is a name or a keyword.
bool xf_is_word_token(Token token);

// errors.c. The tokens are named as the grammar names them.
void xf_report_unexpected(Parser *parser, const char *const *expected, size_t count);
void xf_report_too_deep(Parser *parser);

// tree.c: what the grammar's actions build with.
Expr *xf_new_expr(Parser *parser, Span span, Expr expr);
Expr *xf_name_expr(Parser *parser, Name name);
Expr *xf_series(Parser *parser, Expr *left, char joiner, Expr *right);
ExprList xf_append_expr(ExprList list, Expr *expr);
StepSyntax *xf_new_step(Parser *parser, StepSyntax step);
Block xf_append_step(Block block, StepSyntax *step, Span span);
Setting *xf_new_setting(Parser *parser, Setting setting);
Settings xf_append_setting(Settings settings, Setting *setting, Span span);
SubjectSyntax *xf_new_subject(Parser *parser, SubjectSyntax subject);
void xf_finish_statement(Parser *parser, Span span, Statement statement);
