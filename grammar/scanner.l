/* The tokens of the language, from UTF-8 text with \n line ends.
 *
 * Every keyword can also be a name: the grammar sees to that. The characters that come with text
 * pasted from a paper or a web page mean what they look like.
 */
%top{
#include "grammar.h"
}

%option prefix="xf_flex_" reentrant extra-type="Parser *"
%option 8bit never-interactive nodefault warn
%option noyywrap noinput nounput nounistd noyyalloc noyyrealloc noyyfree

%{
#define YY_DECL int xf_scan(yyscan_t yyscanner)

#define YY_USER_ACTION                                                                             \
    yyextra->scanned.span.offset += yyextra->scanned.span.length;                                  \
    yyextra->scanned.span.length = (uint32_t)yyleng;                                               \
    yyextra->scanned.spelling = NULL;

/* Scanning from memory, only a failed allocation is fatal. */
#define YY_FATAL_ERROR(message) xf_out_of_memory(yyget_extra(yyscanner)->scratch)

#define SPELT(word, token) (yyextra->scanned.spelling = (word), token)
%}

DIGITS      [0-9]+
WORD        [A-Za-z_][A-Za-z0-9_]*
TRAIL       [\x80-\xBF]
BLANK       [ \t\f\v]
WIDE_BLANK  \xC2\xA0|\xE2\x80[\x80-\x8B\xAF]|\xE2\x81[\x9F\xA0]|\xE3\x80\x80|\xEF\xBB\xBF
CURLY_QUOTE \xE2\x80[\x9C-\x9E]
UNQUOTED    [^"\n\xE2]|\xE2[^\x80\n]|\xE2\x80[^\x9C-\x9E\n]

%%

({BLANK}|{WIDE_BLANK})+             ;
#.*                                 ;
\n[ \t\n]*                          return TOKEN_LINE_END;

const                               return TOKEN_CONST;
param                               return TOKEN_PARAM;
steps                               return TOKEN_STEPS;
chain                               return TOKEN_CHAIN;
import                              return TOKEN_IMPORT;
convention                          return TOKEN_CONVENTION;
frame                               return TOKEN_FRAME;
transform                           return TOKEN_TRANSFORM;
assert                              return TOKEN_ASSERT;
kernel                              return TOKEN_KERNEL;

translate                           return TOKEN_TRANSLATE;
rotate                              return TOKEN_ROTATE;
yaw                                 return TOKEN_YAW;
pitch                               return TOKEN_PITCH;
roll                                return TOKEN_ROLL;
euler                               return TOKEN_EULER;
quaternion                          return TOKEN_QUATERNION;
rotvec                              return TOKEN_ROTVEC;
scale                               return TOKEN_SCALE;
reflect                             return TOKEN_REFLECT;
basis                               return TOKEN_BASIS;
matrix                              return TOKEN_MATRIX;
look                                return TOKEN_LOOK;
use                                 return TOKEN_USE;
inverse                             return TOKEN_INVERSE;
interpolate                         return TOKEN_INTERPOLATE;
convert                             return TOKEN_CONVERT;
perspective                         return TOKEN_PERSPECTIVE;
frustum                             return TOKEN_FRUSTUM;
orthographic                        return TOKEN_ORTHOGRAPHIC;
pinhole                             return TOKEN_PINHOLE;
fisheye                             return TOKEN_FISHEYE;
omni                                return TOKEN_OMNI;
eucm                                return TOKEN_EUCM;
double_sphere                       return TOKEN_DOUBLE_SPHERE;
viewport                            return TOKEN_VIEWPORT;
crop                                return TOKEN_CROP;

about                               return TOKEN_ABOUT;
affine                              return TOKEN_AFFINE;
along                               return TOKEN_ALONG;
as                                  return TOKEN_AS;
at                                  return TOKEN_AT;
away                                return TOKEN_AWAY;
column_major                        return TOKEN_COLUMN_MAJOR;
column_vectors                      return TOKEN_COLUMN_VECTORS;
copy                                return TOKEN_COPY;
down                                return TOKEN_DOWN;
facing                              return TOKEN_FACING;
fixed                               return TOKEN_FIXED;
from                                return TOKEN_FROM;
in                                  return TOKEN_IN;
is                                  return TOKEN_IS;
left                                return TOKEN_LEFT;
like                                return TOKEN_LIKE;
maps                                return TOKEN_MAPS;
mirrored                            return TOKEN_MIRRORED;
moving                              return TOKEN_MOVING;
not                                 return TOKEN_NOT;
number                              return TOKEN_PLAIN;
of                                  return TOKEN_OF;
orientations                        return TOKEN_ORIENTATIONS;
origin                              return TOKEN_ORIGIN;
projective                          return TOKEN_PROJECTIVE;
right                               return TOKEN_RIGHT;
rigid                               return TOKEN_RIGID;
row_major                           return TOKEN_ROW_MAJOR;
row_vectors                         return TOKEN_ROW_VECTORS;
size                                return TOKEN_SIZE;
stride                              return TOKEN_STRIDE;
through                             return TOKEN_THROUGH;
to                                  return TOKEN_TO;
type                                return TOKEN_TYPE;
up                                  return TOKEN_UP;
vector                              return TOKEN_VECTOR;
within                              return TOKEN_WITHIN;
wxyz                                return TOKEN_WXYZ;
xyzw                                return TOKEN_XYZW;

x|y|z|forward|back                  |
east|west|north|south               return TOKEN_AXIS;
nm|um|mm|cm|m|km|inch|ft|deg|rad    return TOKEN_UNIT;
°|º                                 return SPELT("deg", TOKEN_UNIT);
µm|μm                               return SPELT("um", TOKEN_UNIT);
π                                   return SPELT("pi", TOKEN_ID);

{WORD}(\.[A-Za-z0-9_]+)*            return TOKEN_ID;
\"[^"\n]*\"                         |
{CURLY_QUOTE}{UNQUOTED}*{CURLY_QUOTE} return TOKEN_STRING;
({DIGITS}\.?|{DIGITS}?\.{DIGITS})([eE]([-+]|−)?{DIGITS})? return TOKEN_NUMBER;

->|−>|→                             return TOKEN_ARROW;
==                                  return TOKEN_EQUALS;
−                                   return '-';
"//"|"/*"|"**"|"<-"|\"[^"\n]*       return TOKEN_STRAY;
[-+*/=:;,(){}\[\]]                  return yytext[0];
[\xC0-\xFF]{TRAIL}*|.               return TOKEN_STRAY;

%%

void xf_scanner_start(Parser *parser) {
    parser->scanned.span.source = parser->source;
    yylex_init_extra(parser, &parser->scanner);
    yy_scan_bytes(parser->source->text, (int)parser->source->length, parser->scanner);
}

void *yyalloc(yy_size_t size, yyscan_t scanner) {
    return xf_alloc(yyget_extra(scanner)->scratch, size, 1);
}

/* Flex regrows only buffers that it fills from a file, and stacks of buffers: there are none. */
void *yyrealloc(void *block, yy_size_t size, yyscan_t scanner) {
    (void)block;
    (void)size;
    xf_out_of_memory(yyget_extra(scanner)->scratch);
}

void yyfree(void *block, yyscan_t scanner) {
    (void)block;
    (void)scanner;
}
