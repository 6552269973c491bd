#include "tools/pointfile/cell.h"

#include "tools/pointfile/numeral.h"
#include "tools/pointfile/words.h"

static inline bool separates(char c, char delimiter) {
    return delimiter == ' ' ? xf_is_blank(c) : c == delimiter;
}

static char *cell_end(char *at, const Cells *cells) {
    while (at < cells->rest.end && !separates(*at, cells->delimiter))
        at++;
    return at;
}

// Inside quotes, a doubled quote stands for one.
static char *closing_quote(char *at, const char *end) {
    while ((at = memchr(at, '"', (size_t)(end - at))) && at + 1 < end && at[1] == '"')
        at += 2;
    return at;
}

// Returns where the cell ends.
static char *read_quoted(const Cells *cells, char *quote, Cell *cell) {
    char *close = closing_quote(quote + 1, cells->rest.end);
    if (!close && cells->delimiter != ' ') {
        *cell = (Cell){{quote, cells->rest.end}, QUOTES_OPEN};
        return cells->rest.end;
    }
    char *end = cell_end(close ? close + 1 : quote, cells);
    if (close && xf_only_comment_left((Chars){close + 1, end}))
        *cell = (Cell){xf_trim((Chars){quote + 1, close}), QUOTES_CLOSED};
    else
        *cell = (Cell){{quote, end}, close ? QUOTES_STRAY : QUOTES_NONE};
    return end;
}

bool xf_take_cell(Cells *cells, Cell *cell) {
    char *at = cells->rest.begin;
    const char *line_end = cells->rest.end;
    bool spaced = cells->delimiter == ' ';
    while (at < line_end && xf_is_blank(*at) && (spaced || *at != cells->delimiter))
        at++;
    // Among words, "# so" is a comment and "#ff8000" is a colour.
    if (spaced && (at == line_end || (*at == '#' && (at + 1 == line_end || xf_is_blank(at[1])))))
        cells->ended = true;
    if (cells->ended)
        return false;

    char *end = NULL;
    if (at < line_end && *at == '"') {
        end = read_quoted(cells, at, cell);
    } else {
        end = cell_end(at, cells);
        *cell = (Cell){xf_trim((Chars){at, end}), QUOTES_NONE};
    }
    cells->ended = end == line_end;
    cells->rest.begin = end + !cells->ended;
    return true;
}

static bool is_number(Cell cell, char delimiter) {
    bool spaced = delimiter == ';' || cell.quotes == QUOTES_CLOSED;
    char *comment = memchr(cell.text.begin, '#', xf_length(cell.text));
    Chars uncommented = xf_trim((Chars){cell.text.begin, comment ? comment : cell.text.end});
    double value = 0;
    return xf_read_numeral(cell.text, (NumeralStyle){'.', true, spaced}, &value) ||
           xf_read_numeral(uncommented, (NumeralStyle){'.', true, spaced}, &value) ||
           xf_read_numeral(uncommented, (NumeralStyle){',', true, spaced}, &value);
}

Shape xf_shape_of(Chars line, char delimiter) {
    Shape shape = {.delimiter = delimiter};
    Cells cells = xf_cells_of(line, delimiter);
    for (Cell cell; xf_take_cell(&cells, &cell); shape.cells++) {
        bool number = is_number(cell, delimiter);
        shape.numbers += number;
        shape.leading_numbers += number && shape.leading_numbers == shape.cells;
        shape.number_like += number || (xf_length(cell.text) > 0 &&
                                        xf_is_digit(cell.text.begin[*cell.text.begin == '-']));
    }
    return shape;
}

// A spreadsheet writes #DIV/0! or #N/A in place of a value, and that row is no comment.
static bool starts_with_failed_cell(Chars line) {
    char *end = line.begin;
    while (end < line.end && !xf_is_blank(*end) && !strchr(",;|", *end))
        end++;
    return xf_is_one_of((Chars){line.begin, end}, "#div/0! #n/a #name? #null! #num! #ref! #value!");
}

size_t xf_comment_marker(Chars line) {
    size_t length = 0;
    while (length < xf_length(line) && line.begin[length] == *line.begin)
        length++;
    bool marks = length > 0 &&
                 (*line.begin == '#' || *line.begin == '%' || (*line.begin == '/' && length >= 2));
    return marks && !starts_with_failed_cell(line) ? length : 0;
}

static Chars without_delimiters(Chars line) {
    static const char filler[] = {',', ';', '|', '"'};
    for (size_t length = SIZE_MAX; xf_length(line) < length;) {
        length = xf_length(line);
        line = xf_trim(line);
        line.begin += line.begin < line.end && memchr(filler, *line.begin, sizeof filler);
        line.end -= line.begin < line.end && memchr(filler, line.end[-1], sizeof filler);
    }
    return line;
}

bool xf_is_empty_row(Chars line) {
    return xf_length(without_delimiters(line)) == 0;
}

bool xf_is_count_line(Chars line, uint64_t *count) {
    return xf_read_count(without_delimiters(line), count);
}
