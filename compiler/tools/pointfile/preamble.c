// Finds where a table's rows start, and what stands above them: titles, a count, a header. A line
// that may be a damaged row is never taken for a title.
#include "tools/pointfile/format.h"
#include "tools/pointfile/names.h"
#include "tools/pointfile/remarks.h"
#include "tools/pointfile/stream.h"
#include "tools/pointfile/table.h"
#include "tools/pointfile/words.h"

enum { SAMPLE_SIZE = 32 << 10 }; // of the rows

typedef struct {
    Chars rows; // from it to the end of the text
    uint64_t number;
} Spot;

typedef struct {
    Job *job;
    TableForm table;
    Header header, comment_header;
    uint64_t header_line, comment_header_line;
    Spot top;
    Spot title;   // the last
    Spot suspect; // the first line that is not quite a row, unless a header has come since
    Spot first;
} Preamble;

static Chars line_at(Spot spot) {
    return xf_take_line(&spot.rows);
}

static bool find_header(Job *job, Chars line, Header *header) {
    for (const char *delimiter = xf_delimiters(job); *delimiter; delimiter++) {
        // With numbers among its words, it is a sentence: "offset x 10 y 20 z 30".
        if (xf_names_geometry(job, xf_header_of(line, *delimiter)) &&
            (*delimiter != ' ' || xf_shape_of(line, ' ').numbers == 0)) {
            *header = xf_header_of(line, *delimiter);
            return true;
        }
    }
    return false;
}

// The "x y z" of "# x y z", "//x y z" or "# columns: x y z".
static Chars words_of_comment(Chars comment) {
    comment.begin += xf_comment_marker(comment);
    Chars rest = comment;
    Chars label = xf_take_word(&rest);
    return xf_trim(label.begin < label.end && label.end[-1] == ':' ? rest : comment);
}

static void read_comment(Preamble *preamble, Chars comment, uint64_t number) {
    if (find_header(preamble->job, words_of_comment(comment), &preamble->comment_header))
        preamble->comment_header_line = number;
}

// Between a header and its rows, there may be a line of units or a rule.
static bool is_subheading(const Preamble *preamble, Chars line) {
    Cells cells = xf_cells_of(line, preamble->header.delimiter);
    bool found = false;
    for (Cell cell; xf_take_cell(&cells, &cell);)
        found |= xf_is_one_of(cell.text, "-") || xf_metres_in(cell.text) > 0 ||
                 (xf_length(cell.text) >= 2 && strchr("([-=", *cell.text.begin));
    return found && xf_shape_of(line, preamble->header.delimiter).number_like == 0;
}

static bool is_row(const Job *job, Shape shape) {
    return shape.numbers >= 3 && (shape.delimiter != ' ' || job->options->columns ||
                                  shape.leading_numbers >= 3 || 2 * shape.numbers > shape.cells);
}

static bool is_nearly_row(Shape shape) {
    return (shape.numbers >= 2 && 2 * shape.numbers > shape.cells) ||
           (shape.cells >= 2 && shape.number_like == shape.cells) ||
           (shape.cells >= 3 && shape.leading_numbers > 0 && shape.delimiter != ' ');
}

// Under a header, a row may start with a label such as #12, which table.c tells from a comment.
static bool may_be_labelled_row(const Preamble *preamble, Chars line) {
    return preamble->header_line && xf_shape_of(line, preamble->header.delimiter).numbers >= 3 &&
           !xf_is_blank(line.begin[xf_comment_marker(line)]);
}

// Returns whether it is the first row.
static bool look_at(Preamble *preamble, Chars line, Spot spot) {
    Chars trimmed = xf_trim(line);
    if (spot.number <= preamble->job->options->skip || xf_is_empty_row(line))
        return false;
    if (xf_comment_marker(trimmed)) {
        read_comment(preamble, trimmed, spot.number);
        return may_be_labelled_row(preamble, trimmed);
    }
    if (!preamble->table.count_line && xf_is_count_line(line, &preamble->table.count)) {
        preamble->table.count_line = spot.number;
        return false;
    }
    Shape shape = xf_best_shape(preamble->job, line);
    if (shape.leading_numbers < 3 && find_header(preamble->job, line, &preamble->header)) {
        preamble->table.title_count += preamble->header_line != 0;
        preamble->header_line = spot.number;
        preamble->suspect = (Spot){0};
        return false;
    }
    if (preamble->header_line ? !is_subheading(preamble, line) : is_row(preamble->job, shape))
        return true;
    if (!preamble->suspect.number &&
        (is_nearly_row(shape) || xf_is_count_line(line, &(uint64_t){0})))
        preamble->suspect = spot;
    preamble->title = spot;
    preamble->table.title_count++;
    return false;
}

static Chars whole_lines(Chars text, size_t limit, bool ended) {
    if (ended && xf_length(text) <= limit)
        return text;
    text.end = xf_length(text) > limit ? text.begin + limit : text.end;
    while (text.end > text.begin && text.end[-1] != '\n' && text.end[-1] != '\r')
        text.end--;
    return text;
}

// Looks further and further ahead, until a fair sample of rows is in sight.
static Preamble find_rows(Job *job) {
    for (size_t size = (size_t)2 * SAMPLE_SIZE;; size *= 2) {
        Chars held = xf_peek(job, size + 1);
        bool whole_file = xf_length(held) <= size;
        Preamble preamble = {.job = job};
        Chars text = whole_lines(held, size, whole_file);
        preamble.top = (Spot){text, 1};
        for (Spot spot = preamble.top; !preamble.first.number && text.begin < text.end;
             spot.number++) {
            spot.rows = text;
            if (look_at(&preamble, xf_take_line(&text), spot))
                preamble.first = spot;
        }
        bool enough = preamble.first.number && xf_length(preamble.first.rows) >= SAMPLE_SIZE / 2;
        if (preamble.suspect.number &&
            (preamble.first.number || whole_file || size > (size_t)8 * SAMPLE_SIZE)) {
            preamble.first = preamble.suspect;
            enough = true;
        }
        if (enough || whole_file || (preamble.first.number && size >= HELD_LIMIT))
            return preamble;
        if (size >= HELD_LIMIT)
            xf_refuse(job, WHOLE_FILE, "unknown-format",
                      "no whole line in its first %d MiB has three numbers", HELD_LIMIT_MIB);
    }
}

static const Header *choose_header(Preamble *preamble) {
    if (preamble->header_line)
        return &preamble->header;
    if (!preamble->comment_header_line || preamble->comment_header_line > preamble->first.number)
        return NULL;
    if (!xf_comment_heads_rows(preamble->job, &preamble->comment_header, line_at(preamble->first)))
        return NULL;
    preamble->header_line = preamble->comment_header_line;
    return &preamble->comment_header;
}

// Comments and titles may state a unit, or name the columns in ways that nothing has understood.
static void review_lines_above(const Preamble *preamble, bool columns_are_known) {
    Job *job = preamble->job;
    const TableForm *table = &preamble->table;
    size_t width = xf_shape_of(line_at(preamble->first), table->delimiter).cells;
    for (Spot spot = preamble->top; spot.number < preamble->first.number; spot.number++) {
        Chars line = xf_take_line(&spot.rows);
        Chars trimmed = xf_trim(line);
        PointPlace place = xf_at_line(spot.number);
        if (spot.number <= job->options->skip || spot.number == preamble->header_line)
            continue;
        xf_check_remark(job, place, line);
        if (xf_comment_marker(trimmed)) {
            if (!columns_are_known)
                xf_question_comment(job, place, words_of_comment(trimmed), width);
        } else if (table->header.line.begin && spot.number > preamble->header_line) {
            xf_check_row_of_units(job, place, xf_header_of(line, table->header.delimiter),
                                  &table->columns);
        } else if (!columns_are_known && spot.number == preamble->title.number) {
            xf_question_title(job, place, xf_header_of(line, table->delimiter), width);
        }
    }
}

static Header copy_header(Job *job, Header header) {
    size_t length = xf_length(header.line);
    char *copy = xf_copy_string(job->arena, header.line.begin, length);
    header.line = (Chars){copy, copy + length};
    return header;
}

static Chars sample_of(Spot first) {
    Chars sample = whole_lines(first.rows, SAMPLE_SIZE, true);
    return xf_length(sample) > 0 ? sample : line_at(first);
}

TableForm xf_read_preamble(Job *job) {
    Preamble preamble = find_rows(job);
    TableForm *table = &preamble.table;
    if (!preamble.first.number) {
        if (preamble.title.number && !preamble.header_line)
            xf_refuse(job, xf_at_line(preamble.title.number), "unknown-format",
                      "neither this line nor any other has the three numbers of a point\n"
                      "--format says what a file is, and --columns where x, y and z are");
        table->first_line = UINT64_MAX;
        return *table;
    }
    Chars sample = sample_of(preamble.first);
    const Header *header = choose_header(&preamble);
    table->first_line = preamble.first.number;
    table->count_line = table->count_line < table->first_line ? table->count_line : 0;
    table->header = header ? copy_header(job, *header) : (Header){0};
    table->header_line = preamble.header_line;
    table->delimiter = xf_choose_delimiter(job, sample, header);
    table->columns = xf_choose_columns(job, header, xf_at_line(preamble.header_line));
    table->style = xf_choose_style(job, table, sample);
    bool columns_are_known = header || job->options->columns;
    if (header)
        xf_check_header(job, xf_at_line(preamble.header_line), *header, &table->columns);
    review_lines_above(&preamble, columns_are_known);
    if (columns_are_known)
        return *table;
    // Open3D's extension for x, y, z, nx, ny, nz.
    if (xf_is_one_of(xf_extension_of(job, job->files->input_name), "xyzn"))
        for (size_t slot = 3; slot < 6; slot++)
            table->columns.of[slot] = slot;
    else
        xf_question_columns(job, table, sample);
    return *table;
}
