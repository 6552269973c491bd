// Finds where a table's rows start, and what stands above them: titles, a count, a header. A line
// that may be a damaged row is never taken for a title.
#include "tools/pointfile/format.h"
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
        if (xf_names_geometry(job, (Header){line, *delimiter}) &&
            (*delimiter != ' ' || xf_shape_of(line, ' ').numbers == 0)) {
            *header = (Header){line, *delimiter};
            return true;
        }
    }
    return false;
}

// "# x y z", "//X,Y,Z" or "# columns: x y z".
static void read_comment(Preamble *preamble, Chars comment, uint64_t number) {
    comment.begin += xf_comment_marker(comment);
    Chars rest = comment;
    Chars label = xf_take_word(&rest);
    if (label.begin < label.end && label.end[-1] == ':')
        comment = rest;
    if (find_header(preamble->job, xf_trim(comment), &preamble->comment_header))
        preamble->comment_header_line = number;
}

// Between a header and its rows, there may be a line of units or a rule.
static bool is_subheading(const Preamble *preamble, Chars line) {
    Cells cells = xf_cells_of(line, preamble->header.delimiter);
    bool found = false;
    for (Cell cell; xf_take_cell(&cells, &cell);)
        found |= xf_is_one_of(cell.text, "- m mm cm km um ft in meter meters metre metres feet") ||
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
        for (Spot spot = {text, 1}; !preamble.first.number && text.begin < text.end;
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
    // A comment may only speak of x, y and z. It is a header if it fits the rows.
    size_t names = xf_count_names(preamble->comment_header);
    Chars first = line_at(preamble->first);
    if (names != xf_best_shape(preamble->job, first).cells &&
        names != xf_shape_of(first, ' ').cells)
        return NULL;
    preamble->header_line = preamble->comment_header_line;
    return &preamble->comment_header;
}

// A title with a word for each column may well be a header, with names that say something else.
static void question_title(const Preamble *preamble) {
    if (!preamble->title.number || preamble->title.number >= preamble->first.number)
        return;
    char delimiter = preamble->table.delimiter;
    Chars title = line_at(preamble->title);
    Cells cells = xf_cells_of(title, delimiter);
    size_t names = 0;
    bool names_axis = false;
    bool prose = delimiter == ' ';
    for (Cell cell; xf_take_cell(&cells, &cell);) {
        names += xf_length(cell.text) > 0;
        prose |= xf_shape_of(cell.text, ' ').cells > 1;
        names_axis |= xf_is_one_of(cell.text, "x y z id east easting north northing lat latitude");
    }
    size_t width = xf_shape_of(line_at(preamble->first), delimiter).cells;
    if (names < 3 || names + 1 < width || names > width)
        return;
    PointPlace place = xf_at_line(preamble->title.number);
    if (!prose || names_axis)
        xf_refuse(
            preamble->job, place, "ambiguous",
            "this header, '%s', does not name x, y and z\n"
            "give their names or numbers, as in --columns 1,2,3; that also serves if it is a title",
            xf_excerpt(preamble->job, title));
    if (names == width &&
        (width > 3 || delimiter != ' ' || xf_is_digit(title.begin[*title.begin == '-'])))
        xf_caution(preamble->job, place, "assumed",
                   "this line is taken for a title, and the first three columns for x, y and z\n"
                   "--columns says where they are");
}

static Header copy_header(Job *job, Header header) {
    size_t length = xf_length(header.line);
    char *copy = xf_copy_string(job->arena, header.line.begin, length);
    return (Header){{copy, copy + length}, header.delimiter};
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
    table->delimiter = xf_choose_delimiter(job, sample, header);
    table->columns = xf_choose_columns(job, header, xf_at_line(preamble.header_line));
    table->style = xf_choose_style(job, table, sample);
    if (header || job->options->columns)
        return *table;
    question_title(&preamble);
    // Open3D's extension for x, y, z, nx, ny, nz.
    if (xf_is_one_of(xf_extension_of(job, job->files->input_name), "xyzn"))
        for (size_t slot = 3; slot < 6; slot++)
            table->columns.of[slot] = slot;
    else
        xf_question_columns(job, table, sample);
    return *table;
}
