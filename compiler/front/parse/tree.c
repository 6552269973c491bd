// Building the syntax tree.
#include "front/parse/parser.h"

Expr *xf_new_expr(Parser *parser, Span span, Expr expr) {
    expr.span = span;
    return xf_copy(parser->tree, &expr, 1, sizeof expr);
}

Expr *xf_name_expr(Parser *parser, Name name) {
    return xf_new_expr(parser, name.span, (Expr){.kind = EXPR_NAME, .name = name});
}

// The left operand is complete by now, so its series can simply go on, whatever the operators.
Expr *xf_series(Parser *parser, Expr *left, char joiner, Expr *right) {
    Expr *series = left;
    if (left->kind != EXPR_SERIES)
        series = xf_new_expr(parser, left->span,
                             (Expr){.kind = EXPR_SERIES, .operands = {left, left, 1}});
    right->joiner = joiner;
    series->operands = xf_append_expr(series->operands, right);
    series->span = xf_span_join(series->span, right->span);
    return series;
}

ExprList xf_append_expr(ExprList list, Expr *expr) {
    *(list.last ? &list.last->next : &list.first) = expr;
    return (ExprList){list.first, expr, list.count + 1};
}

StepSyntax *xf_new_step(Parser *parser, StepSyntax step) {
    return xf_copy(parser->tree, &step, 1, sizeof step);
}

Block xf_append_step(Block block, StepSyntax *step, Span span) {
    step->span = span;
    *(block.last ? &block.last->next : &block.first) = step;
    return (Block){.first = block.first, .last = step, .count = block.count + 1};
}

Setting *xf_new_setting(Parser *parser, Setting setting) {
    return xf_copy(parser->tree, &setting, 1, sizeof setting);
}

Settings xf_append_setting(Settings settings, Setting *setting, Span span) {
    setting->span = span;
    *(settings.last ? &settings.last->next : &settings.first) = setting;
    return (Settings){settings.first, setting, settings.count + 1};
}

SubjectSyntax *xf_new_subject(Parser *parser, SubjectSyntax subject) {
    return xf_copy(parser->tree, &subject, 1, sizeof subject);
}

void xf_finish_statement(Parser *parser, Span span, Statement statement) {
    statement.span = span;
    parser->statement = xf_copy(parser->tree, &statement, 1, sizeof statement);
}
