// Finds where a table's rows start, and what stands above them: titles, a count, a header. A line
// that may be a damaged row is never taken for a title.
#include "pointfile/format.h"
#include "pointfile/stream.h"
#include "pointfile/table.h"
#include "pointfile/words.h"

enum { SAMPLE_SIZE = 32 << 10 }; // of the rows

typedef struct {
    Chars rows; // from it to the end of the text
    uint64_t number;
} Spot;

typedef struct {
    Job *job;
    Table table;
    Header header, comment_header;
    uint64_t header_line, comment_header_line;
    Spot title;   // the last
    Spot suspect; // the first line that is not quite a row, unless a header has come since
    Spot first;
} Survey;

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
static void read_comment(Survey *survey, Chars comment, uint64_t number) {
    comment.begin += xf_comment_marker(comment);
    Chars rest = comment;
    Chars label = xf_take_word(&rest);
    if (label.begin < label.end && label.end[-1] == ':')
        comment = rest;
    if (find_header(survey->job, xf_trim(comment), &survey->comment_header))
        survey->comment_header_line = number;
}

// Between a header and its rows, there may be a line of units or a rule.
static bool is_subheading(const Survey *survey, Chars line) {
    Cells cells = xf_cells_of(line, survey->header.delimiter);
    bool found = false;
    for (Cell cell; xf_take_cell(&cells, &cell);)
        found |= xf_is_one_of(cell.text, "- m mm cm km um ft in meter meters metre metres feet") ||
                 (xf_length(cell.text) >= 2 && strchr("([-=", *cell.text.begin));
    return found && xf_shape_of(line, survey->header.delimiter).number_like == 0;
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
static bool may_be_labelled_row(const Survey *survey, Chars line) {
    return survey->header_line && xf_shape_of(line, survey->header.delimiter).numbers >= 3 &&
           !xf_is_blank(line.begin[xf_comment_marker(line)]);
}

// Returns whether it is the first row.
static bool look_at(Survey *survey, Chars line, Spot spot) {
    Chars trimmed = xf_trim(line);
    if (spot.number <= survey->job->options->skip || xf_is_empty_row(line))
        return false;
    if (xf_comment_marker(trimmed)) {
        read_comment(survey, trimmed, spot.number);
        return may_be_labelled_row(survey, trimmed);
    }
    if (!survey->table.count_line && xf_is_count_line(line, &survey->table.count)) {
        survey->table.count_line = spot.number;
        return false;
    }
    Shape shape = xf_best_shape(survey->job, line);
    if (shape.leading_numbers < 3 && find_header(survey->job, line, &survey->header)) {
        survey->table.title_count += survey->header_line != 0;
        survey->header_line = spot.number;
        survey->suspect = (Spot){0};
        return false;
    }
    if (survey->header_line ? !is_subheading(survey, line) : is_row(survey->job, shape))
        return true;
    if (!survey->suspect.number && (is_nearly_row(shape) || xf_is_count_line(line, &(uint64_t){0})))
        survey->suspect = spot;
    survey->title = spot;
    survey->table.title_count++;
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
static Survey find_rows(Job *job) {
    for (size_t size = (size_t)2 * SAMPLE_SIZE;; size *= 2) {
        Chars held = xf_peek(job, size + 1);
        bool whole_file = xf_length(held) <= size;
        Survey survey = {.job = job};
        Chars text = whole_lines(held, size, whole_file);
        for (Spot spot = {text, 1}; !survey.first.number && text.begin < text.end; spot.number++) {
            spot.rows = text;
            if (look_at(&survey, xf_take_line(&text), spot))
                survey.first = spot;
        }
        bool enough = survey.first.number && xf_length(survey.first.rows) >= SAMPLE_SIZE / 2;
        if (survey.suspect.number &&
            (survey.first.number || whole_file || size > (size_t)8 * SAMPLE_SIZE)) {
            survey.first = survey.suspect;
            enough = true;
        }
        if (enough || whole_file || (survey.first.number && size >= HELD_LIMIT))
            return survey;
        if (size >= HELD_LIMIT)
            xf_refuse(job, WHOLE_FILE, "unknown-format",
                      "no whole line in its first %d MiB has three numbers", HELD_LIMIT_MIB);
    }
}

static const Header *choose_header(Survey *survey) {
    if (survey->header_line)
        return &survey->header;
    if (!survey->comment_header_line || survey->comment_header_line > survey->first.number)
        return NULL;
    // A comment may only speak of x, y and z. It is a header if it fits the rows.
    size_t names = xf_count_names(survey->comment_header);
    Chars first = line_at(survey->first);
    if (names != xf_best_shape(survey->job, first).cells && names != xf_shape_of(first, ' ').cells)
        return NULL;
    survey->header_line = survey->comment_header_line;
    return &survey->comment_header;
}

// A title with a word for each column may well be a header, with names that say something else.
static void question_title(const Survey *survey) {
    if (!survey->title.number || survey->title.number >= survey->first.number)
        return;
    char delimiter = survey->table.delimiter;
    Chars title = line_at(survey->title);
    Cells cells = xf_cells_of(title, delimiter);
    size_t names = 0;
    bool names_axis = false;
    bool prose = delimiter == ' ';
    for (Cell cell; xf_take_cell(&cells, &cell);) {
        names += xf_length(cell.text) > 0;
        prose |= xf_shape_of(cell.text, ' ').cells > 1;
        names_axis |= xf_is_one_of(cell.text, "x y z id east easting north northing lat latitude");
    }
    size_t width = xf_shape_of(line_at(survey->first), delimiter).cells;
    if (names < 3 || names + 1 < width || names > width)
        return;
    PointPlace place = xf_at_line(survey->title.number);
    if (!prose || names_axis)
        xf_refuse(
            survey->job, place, "ambiguous",
            "this header, '%s', does not name x, y and z\n"
            "give their names or numbers, as in --columns 1,2,3; that also serves if it is a title",
            xf_excerpt(survey->job, title));
    if (names == width &&
        (width > 3 || delimiter != ' ' || xf_is_digit(title.begin[*title.begin == '-'])))
        xf_caution(survey->job, place, "assumed",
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

Table xf_survey_table(Job *job) {
    Survey survey = find_rows(job);
    Table *table = &survey.table;
    if (!survey.first.number) {
        if (survey.title.number && !survey.header_line)
            xf_refuse(job, xf_at_line(survey.title.number), "unknown-format",
                      "neither this line nor any other has the three numbers of a point\n"
                      "--format says what a file is, and --columns where x, y and z are");
        table->first_line = UINT64_MAX;
        return *table;
    }
    Chars sample = sample_of(survey.first);
    const Header *header = choose_header(&survey);
    table->first_line = survey.first.number;
    table->count_line = table->count_line < table->first_line ? table->count_line : 0;
    table->header = header ? copy_header(job, *header) : (Header){0};
    table->delimiter = xf_choose_delimiter(job, sample, header);
    table->columns = xf_choose_columns(job, header, xf_at_line(survey.header_line));
    table->style = xf_choose_style(job, table, sample);
    if (header || job->options->columns)
        return *table;
    question_title(&survey);
    // Open3D's extension for x, y, z, nx, ny, nz.
    if (xf_is_one_of(xf_extension_of(job, job->files->input_name), "xyzn"))
        for (size_t slot = 3; slot < 6; slot++)
            table->columns.of[slot] = slot;
    else
        xf_question_columns(job, table, sample);
    return *table;
}
