/* The grammar of one statement. Its actions build a syntax tree and check nothing.
 *
 * compiler/front/parse/parse.c feeds it: that drops the line ends that do not count, ends the input
 * where the statement ends, and finds the next statement after an error.
 *
 * A contested choice (an order, a notation) is optional here, so that the resolver can explain
 * why it is required.
 */
%require "3.6"
%define api.prefix {xf_grammar_}
%define api.pure full
%define api.token.prefix {TOKEN_}
%define api.value.type union
%define api.location.type {Span}
%define parse.error custom
%define parse.lac full
%define parse.lac.es-capacity-initial {256}
%locations
%param {Parser *parser}
%expect 0

%code requires {
#include "front/parse/parser.h"
}

%code provides {
int xf_grammar_lex(XF_GRAMMAR_STYPE *value, Span *span, Parser *parser);
}

%code {
#include <string.h>

/* The stacks start small, as a thread's own may be. A deep statement moves them to an arena, once,
 * so there is nothing to leak when memory runs out. */
#define YYINITDEPTH 64
#define YYMAXDEPTH (8 * NESTING_LIMIT)
#define MOVE(stack, bytes)                                                                         \
    (*(stack) = memcpy(xf_alloc(parser->transient, YYMAXDEPTH, sizeof **(stack)), *(stack), bytes))
#define yyoverflow(message, states, state_bytes, values, value_bytes, spans, span_bytes, depth)    \
    (*(depth) == YYMAXDEPTH ? yyerror(&yylloc, parser, message)                                    \
                            : (void)(MOVE(states, state_bytes), MOVE(values, value_bytes),         \
                                     MOVE(spans, span_bytes), *(depth) = YYMAXDEPTH))

#define YYLLOC_DEFAULT(current, rhs, n)                                                            \
    ((current) = (n) ? xf_span_join(YYRHSLOC(rhs, 1), YYRHSLOC(rhs, n)) : YYRHSLOC(rhs, 0))

#define EXPR(span, which, ...) xf_new_expr(parser, span, (Expr){.kind = which, __VA_ARGS__})
#define STEP(which, ...) xf_new_step(parser, (StepSyntax){.kind = which, __VA_ARGS__})
#define SETTING(...) xf_new_setting(parser, (Setting){__VA_ARGS__})
#define SUBJECT(...) xf_new_subject(parser, (SubjectSyntax){__VA_ARGS__})
#define STATEMENT(first, last, which, ...)                                                         \
    xf_finish_statement(parser, xf_span_join(first, last), (Statement){.kind = which, __VA_ARGS__})
#define NAMED(name) xf_name_expr(parser, name)
#define LIST_OF(expr) xf_append_expr((ExprList){0}, expr)

/* Syntax errors have their own reporter, so this hears only of a full stack. */
static void yyerror(const Span *span, Parser *parser, const char *message) {
    (void)span;
    (void)message;
    xf_report_too_deep(parser);
}
}

%token END 0 "the end of the statement"
%token LINE_END "a line end" STRAY "a stray character" ARROW "->" EQUALS "=="
%token <Real> NUMBER "a number"
%token <Name>
    ID "a name" STRING "a name in quotes" UNIT "a unit" AXIS "a direction"
    CONST "const" PARAM "param" STEPS "steps" CHAIN "chain" IMPORT "import"
    CONVENTION "convention" FRAME "frame" TRANSFORM "transform" ASSERT "assert" KERNEL "kernel"
    TRANSLATE "translate" ROTATE "rotate" YAW "yaw" PITCH "pitch" ROLL "roll" EULER "euler"
    QUATERNION "quaternion" ROTVEC "rotvec" SCALE "scale" REFLECT "reflect" BASIS "basis"
    MATRIX "matrix" LOOK "look" USE "use" INVERSE "inverse" CONVERT "convert"
    PERSPECTIVE "perspective" FRUSTUM "frustum" ORTHOGRAPHIC "orthographic" PINHOLE "pinhole"
    FISHEYE "fisheye" OMNI "omni" EUCM "eucm" DOUBLE_SPHERE "double_sphere" VIEWPORT "viewport"
    CROP "crop" SIZE "size" INTERPOLATE "interpolate" OF "of" ORIENTATIONS "orientations"
    ABOUT "about" AFFINE "affine" ALONG "along" AS "as" AT "at" FACING "facing" FROM "from"
    IN "in" IS "is" LIKE "like" MAPS "maps" MIRRORED "mirrored" NOT "not" PLAIN "number"
    PROJECTIVE "projective" RIGID "rigid" STRIDE "stride" THROUGH "through" TO "to" TYPE "type"
    VECTOR "vector" WITHIN "within" AWAY "away" COPY "copy" ORIGIN "origin"
    COLUMN_MAJOR "column_major" ROW_MAJOR "row_major"
    LEFT "left" RIGHT "right" UP "up" DOWN "down" WXYZ "wxyz" XYZW "xyzw"
    FIXED "fixed" MOVING "moving" COLUMN_VECTORS "column_vectors" ROW_VECTORS "row_vectors"

%type <Name> name keyword axis side order frame_of_axes notation projection matrix_kind quantity
%type <Name> class measure matrix_class mapped storage as like facing mirrored not away unit
%type <Name> optional_order
%type <Expr *> expr primary tuple argument labelled arguments named_parts numbers row to size
%type <ExprList> exprs argument_list labelled_list row_list three path tolerance import_options
%type <StepSyntax *> step matrix_form
%type <Block> block steps optional_block
%type <Setting *> property option orientations
%type <Settings> properties options
%type <SubjectSyntax *> subject route

%left '+' '-'
%left '*' '/'
%precedence SIGN

%%

statement
    : "const" name '=' expr
        { STATEMENT(@1, @4, STATEMENT_CONST, .name = $2, .value = $4); }
    | "param" name ':' measure
        { STATEMENT(@1, @4, STATEMENT_PARAM, .name = $2, .word = $4); }
    | "param" name ':' "vector" measure
        { STATEMENT(@1, @5, STATEMENT_PARAM, .name = $2, .word = $4, .detail = $5); }
    | "param" name ':' "quaternion" order
        { STATEMENT(@1, @5, STATEMENT_PARAM, .name = $2, .word = $4, .detail = $5); }
    | "param" name ':' matrix_class "matrix" "as" name
        { STATEMENT(@1, @7, STATEMENT_PARAM, .name = $2, .word = $4, .detail = $7); }
    | "steps" name block
        { STATEMENT(@1, @2, STATEMENT_STEPS, .name = $2, .block = $3); }
    | "chain" name '=' route
        { STATEMENT(@1, @4, STATEMENT_CHAIN, .name = $2, .subject = $4); }
    | "import" STRING as import_options
        { STATEMENT(@1, @4, STATEMENT_IMPORT, .detail = $2, .name = $3, .options = $4); }
    | "convention" name like '{' properties '}'
        { STATEMENT(@1, @3, STATEMENT_CONVENTION, .name = $2, .parent = $3, .settings = $5); }
    | "frame" name ':' name size
        { STATEMENT(@1, @5, STATEMENT_FRAME, .name = $2, .word = $4, .value = $5); }
    | "frame" name ':' name size "in" name facing optional_block
        { STATEMENT(@1, @8, STATEMENT_FRAME, .name = $2, .word = $4, .value = $5, .parent = $7,
                    .detail = $8, .block = $9); }
    | "transform" route mirrored tolerance block
        { STATEMENT(@1, @4, STATEMENT_TRANSFORM, .subject = $2, .word = $3, .tolerance = $4,
                    .block = $5); }
    | "assert" subject "is" not class tolerance
        { STATEMENT(@1, @6, STATEMENT_IS, .subject = $2, .detail = $4, .word = $5,
                    .tolerance = $6); }
    | "assert" subject "maps" mapped expr "to" expr away tolerance
        { STATEMENT(@1, @9, STATEMENT_MAPS, .subject = $2, .word = $4, .value = $5, .second = $7,
                    .detail = $8, .tolerance = $9); }
    | "assert" subject "maps" "origin" "to" expr away tolerance
        { STATEMENT(@1, @8, STATEMENT_MAPS, .subject = $2, .word = $4, .second = $6, .detail = $7,
                    .tolerance = $8); }
    | "assert" subject "==" subject tolerance
        { STATEMENT(@1, @5, STATEMENT_EQUALS, .subject = $2, .other = $4, .tolerance = $5); }
    | "kernel" name ':' route '{' options '}'
        { STATEMENT(@1, @4, STATEMENT_KERNEL, .name = $2, .subject = $4, .settings = $6); }
    ;

measure      : UNIT | "number" ;
matrix_class : "rigid" | "affine" ;
class        : ID | "rigid" | "affine" | "projective" ;
mapped       : ID | STRING | "vector" ;

as       : %empty { $$ = (Name){0}; } | "as" name     { $$ = $2; } ;
like     : %empty { $$ = (Name){0}; } | "like" name   { $$ = $2; } ;
facing   : %empty { $$ = (Name){0}; } | "facing" name { $$ = $2; } ;
mirrored : %empty { $$ = (Name){0}; } | "mirrored" ;
not      : %empty { $$ = (Name){0}; } | "not" ;
away     : %empty { $$ = (Name){0}; } | "away" ;
unit     : %empty { $$ = (Name){0}; } | UNIT ;
to       : %empty { $$ = NULL; }      | "to" expr     { $$ = $2; } ;
size     : %empty { $$ = NULL; }      | "size" expr   { $$ = $2; } ;

import_options
    : %empty                            { $$ = (ExprList){0}; }
    | arguments                         { $$ = $1->operands; }
    ;

tolerance
    : %empty                            { $$ = (ExprList){0}; }
    | "within" exprs                    { $$ = $2; }
    ;

subject
    : route
    | block                             { $$ = SUBJECT(.span = @$, .block = $1); }
    ;

route
    : path                              { $$ = SUBJECT(.span = @$, .names = $1); }
    ;

path
    : name                              { $$ = LIST_OF(NAMED($1)); }
    | path "->" name                    { $$ = xf_append_expr($1, NAMED($3)); }
    ;

/* Conventions and kernels */

separator : LINE_END | ';' ;

properties
    : %empty                            { $$ = (Settings){0}; }
    | property                          { $$ = xf_append_setting((Settings){0}, $1, @1); }
    | properties separator
    | properties separator property     { $$ = xf_append_setting($1, $3, @3); }
    ;

property
    : name                              { $$ = SETTING(.key = $1); }
    | name expr to                      { $$ = SETTING(.key = $1, .value = $2, .second = $3); }
    ;

options
    : %empty                            { $$ = (Settings){0}; }
    | option                            { $$ = xf_append_setting((Settings){0}, $1, @1); }
    | options separator
    | options separator option          { $$ = xf_append_setting($1, $3, @3); }
    ;

option
    : quantity                          { $$ = SETTING(.key = $1); }
    | quantity "at" expr to
        { $$ = SETTING(.key = $1, .joiner = $2, .value = $3, .second = $4); }
    | quantity "as" name                { $$ = SETTING(.key = $1, .joiner = $2, .value = NAMED($3)); }
    | quantity order                    { $$ = SETTING(.key = $1, .value = NAMED($2)); }
    | quantity ID                       { $$ = SETTING(.key = $1, .value = NAMED($2)); }
    | "stride" expr to                  { $$ = SETTING(.key = $1, .value = $2, .second = $3); }
    | "copy" expr "at" expr to
        { $$ = SETTING(.key = $1, .amount = $2, .joiner = $3, .value = $4, .second = $5); }
    | "param" name "at" expr ID
        { $$ = SETTING(.key = $1, .name = $2, .joiner = $3, .value = $4, .word = $5); }
    | orientations
    | orientations "at" expr to         { $$ = $1; $$->joiner = $2; $$->value = $3; $$->second = $4; }
    | "type" ID                         { $$ = SETTING(.key = $1, .value = NAMED($2)); }
    | "type" ID "to" ID
        { $$ = SETTING(.key = $1, .value = NAMED($2), .second = NAMED($4)); }
    ;

orientations
    : "orientations" optional_order     { $$ = SETTING(.key = $1, .word = $2); }
    | "orientations" optional_order "of" name "to" name
        { $$ = SETTING(.key = $1, .word = $2, .name = $4, .other = $6); }
    ;

optional_order : %empty { $$ = (Name){0}; } | order ;

quantity : ID | "matrix" ;

/* Steps */

optional_block
    : %empty                            { $$ = (Block){0}; }
    | block
    ;

block
    : '{' steps '}'                     { $$ = $2; $$.span = @$; }
    ;

steps
    : %empty                            { $$ = (Block){0}; }
    | step                              { $$ = xf_append_step((Block){0}, $1, @1); }
    | steps separator
    | steps separator step              { $$ = xf_append_step($1, $3, @3); }
    ;

step
    : "translate" expr                  { $$ = STEP(SYNTAX_TRANSLATE, .a = $2); }
    | "translate" expr axis             { $$ = STEP(SYNTAX_TRANSLATE, .a = $2, .b = NAMED($3)); }
    | "translate" expr "along" expr     { $$ = STEP(SYNTAX_TRANSLATE, .a = $2, .b = $4); }
    | "rotate" expr "about" expr        { $$ = STEP(SYNTAX_ROTATE, .a = $2, .b = $4); }
    | "rotate" expr "about" expr "through" expr
        { $$ = STEP(SYNTAX_ROTATE, .a = $2, .b = $4, .c = $6); }
    | "yaw" side expr                   { $$ = STEP(SYNTAX_TURN, .keyword = $1, .word = $2, .a = $3); }
    | "roll" side expr                  { $$ = STEP(SYNTAX_TURN, .keyword = $1, .word = $2, .a = $3); }
    | "pitch" "up" expr                 { $$ = STEP(SYNTAX_TURN, .keyword = $1, .word = $2, .a = $3); }
    | "pitch" "down" expr               { $$ = STEP(SYNTAX_TURN, .keyword = $1, .word = $2, .a = $3); }
    | "euler" frame_of_axes arguments unit
        { $$ = STEP(SYNTAX_EULER, .word = $2, .a = $3, .unit = $4); }
    | "euler" arguments unit            { $$ = STEP(SYNTAX_EULER, .a = $2, .unit = $3); }
    | "quaternion" order expr           { $$ = STEP(SYNTAX_QUATERNION, .word = $2, .a = $3); }
    | "quaternion" order named_parts    { $$ = STEP(SYNTAX_QUATERNION, .word = $2, .a = $3); }
    | "quaternion" named_parts          { $$ = STEP(SYNTAX_QUATERNION, .a = $2); }
    | "quaternion" tuple                { $$ = STEP(SYNTAX_QUATERNION, .a = $2); }
    | "quaternion" name                 { $$ = STEP(SYNTAX_QUATERNION, .word = $2); }
    | "rotvec" expr                     { $$ = STEP(SYNTAX_ROTVEC, .a = $2); }
    | "scale" expr                      { $$ = STEP(SYNTAX_SCALE, .a = $2); }
    | "scale" expr "along" three        { $$ = STEP(SYNTAX_SCALE, .a = $2, .list = $4); }
    | "reflect" expr                    { $$ = STEP(SYNTAX_REFLECT, .a = $2); }
    | "basis" three                     { $$ = STEP(SYNTAX_BASIS, .list = $2); }
    | matrix_kind matrix_form numbers unit
        { $$ = $2; $$->keyword = $1; $$->a = $3; $$->unit = $4; }
    | matrix_kind name                  { $$ = STEP(SYNTAX_MATRIX, .keyword = $1, .word = $2); }
    | "look" "at" expr "from" expr      { $$ = STEP(SYNTAX_LOOK, .a = $3, .b = $5); }
    | "look" "at" expr "from" expr "up" expr
        { $$ = STEP(SYNTAX_LOOK, .a = $3, .b = $5, .c = $7); }
    | "use" name                        { $$ = STEP(SYNTAX_USE, .word = $2); }
    | "inverse" block                   { $$ = STEP(SYNTAX_INVERSE, .block = $2); }
    | "interpolate" ID expr block "to" block
        { $$ = STEP(SYNTAX_INTERPOLATE, .word = $2, .a = $3, .block = $4, .end = $6); }
    | "convert" facing                  { $$ = STEP(SYNTAX_CONVERT, .word = $2); }
    | "crop" arguments                  { $$ = STEP(SYNTAX_CROP, .keyword = $1, .a = $2); }
    | projection arguments              { $$ = STEP(SYNTAX_PROJECTION, .keyword = $1, .a = $2); }
    ;

matrix_form
    : %empty                            { $$ = STEP(SYNTAX_MATRIX, .a = NULL); }
    | notation                          { $$ = STEP(SYNTAX_MATRIX, .word = $1); }
    | storage                           { $$ = STEP(SYNTAX_MATRIX, .storage = $1); }
    | notation storage                  { $$ = STEP(SYNTAX_MATRIX, .word = $1, .storage = $2); }
    | storage notation                  { $$ = STEP(SYNTAX_MATRIX, .word = $2, .storage = $1); }
    ;

axis          : AXIS | "left" | "right" | "up" | "down" ;
side          : "left" | "right" ;
order         : "wxyz" | "xyzw" ;
frame_of_axes : "fixed" | "moving" ;
notation      : "column_vectors" | "row_vectors" ;
storage       : "column_major" | "row_major" ;
matrix_kind   : "matrix" | "rigid" "matrix" | "affine" "matrix" | "projective" "matrix" ;
projection    : "perspective" | "frustum" | "orthographic" | "viewport"
              | "pinhole" | "fisheye" | "omni" | "eucm" | "double_sphere" ;

three
    : expr ',' expr ',' expr            { $$ = xf_append_expr(xf_append_expr(LIST_OF($1), $3), $5); }
    ;

arguments
    : '(' argument_list comma ')'       { $$ = EXPR(@$, EXPR_TUPLE, .operands = $2); }
    ;

argument_list
    : argument                          { $$ = LIST_OF($1); }
    | argument_list ',' argument        { $$ = xf_append_expr($1, $3); }
    ;

argument : labelled | expr ;

labelled
    : name ':' expr                     { $$ = $3; $$->label = $1; }
    ;

/* Its first label tells it from a tuple. */
named_parts
    : '(' labelled_list comma ')'       { $$ = EXPR(@$, EXPR_TUPLE, .operands = $2); }
    ;

labelled_list
    : labelled                          { $$ = LIST_OF($1); }
    | labelled_list ',' argument        { $$ = xf_append_expr($1, $3); }
    ;

numbers
    : '[' row_list comma ']'            { $$ = EXPR(@$, EXPR_ROWS, .operands = $2); }
    | row
    ;

row_list
    : row                               { $$ = LIST_OF($1); }
    | row_list ',' row                  { $$ = xf_append_expr($1, $3); }
    ;

row
    : '[' exprs comma ']'               { $$ = EXPR(@$, EXPR_TUPLE, .operands = $2); }
    ;

comma : %empty | ',' ;

/* Values */

exprs
    : expr                              { $$ = LIST_OF($1); }
    | exprs ',' expr                    { $$ = xf_append_expr($1, $3); }
    ;

expr
    : primary
    | primary UNIT                      { $$ = EXPR(@$, EXPR_UNIT, .name = $2, .operands = LIST_OF($1)); }
    | '-' expr %prec SIGN               { $$ = EXPR(@$, EXPR_NEGATE, .operands = LIST_OF($2)); }
    | '+' expr %prec SIGN               { $$ = $2; $$->span = @$; }
    | expr '+' expr                     { $$ = xf_series(parser, $1, '+', $3); }
    | expr '-' expr                     { $$ = xf_series(parser, $1, '-', $3); }
    | expr '*' expr                     { $$ = xf_series(parser, $1, '*', $3); }
    | expr '/' expr                     { $$ = xf_series(parser, $1, '/', $3); }
    ;

primary
    : NUMBER                            { $$ = EXPR(@$, EXPR_NUMBER, .number = $1); }
    | name                              { $$ = NAMED($1); }
    | name '(' exprs ')'                { $$ = EXPR(@$, EXPR_CALL, .name = $1, .operands = $3); }
    | '(' expr ')'                      { $$ = $2; $$->span = @$; }
    | tuple
    ;

tuple
    : '(' expr ',' exprs comma ')'
        { $2->next = $4.first; $$ = EXPR(@$, EXPR_TUPLE, .operands = {$2, $4.last, $4.count + 1}); }
    ;

/* No word is reserved, so a new keyword never breaks an old file: it must be listed here. */

name : ID | STRING | keyword ;

keyword
    : UNIT | AXIS
    | "const" | "param" | "steps" | "chain" | "import" | "convention" | "frame" | "transform"
    | "assert" | "kernel"
    | "translate" | "rotate" | "yaw" | "pitch" | "roll" | "euler" | "quaternion" | "rotvec"
    | "scale" | "reflect" | "basis" | "matrix" | "look" | "use" | "inverse" | "convert"
    | "perspective" | "frustum" | "orthographic" | "viewport" | "crop" | "size"
    | "interpolate" | "of" | "orientations"
    | "pinhole" | "fisheye" | "omni" | "eucm" | "double_sphere"
    | "about" | "affine" | "along" | "as" | "at" | "facing" | "from" | "in" | "is" | "like"
    | "maps" | "mirrored" | "not" | "number" | "projective" | "rigid" | "stride" | "through"
    | "to" | "type" | "vector" | "within" | "away" | "copy" | "origin"
    | "left" | "right" | "up" | "down" | "wxyz" | "xyzw" | "fixed" | "moving"
    | "column_vectors" | "row_vectors" | "column_major" | "row_major"
    ;

%%

static int yyreport_syntax_error(const yypcontext_t *context, Parser *parser) {
    yysymbol_kind_t symbols[YYNTOKENS];
    const char *names[YYNTOKENS];
    int count = yypcontext_expected_tokens(context, symbols, YYNTOKENS);
    for (int i = 0; i < count; i++)
        names[i] = yysymbol_name(symbols[i]);
    xf_report_unexpected(parser, names, count > 0 ? (size_t)count : 0);
    return 0;
}
