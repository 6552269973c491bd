// What a sample of a table's rows shows of its delimiter and its decimal mark.
#include "tools/pointfile/stream.h"
#include "tools/pointfile/table.h"
#include "tools/pointfile/words.h"

const char *xf_delimiters(const Job *job) {
    static const char *const singles[] = {";", "|", "\t", ",", " "};
    for (size_t i = 0; i < COUNT_OF(singles); i++)
        if (job->options->delimiter == singles[i][0])
            return singles[i];
    return ";|\t, ";
}

Shape xf_best_shape(const Job *job, Chars line) {
    Shape best = {0};
    for (const char *delimiter = xf_delimiters(job); *delimiter && best.numbers < 3; delimiter++) {
        Shape shape = xf_shape_of(line, *delimiter);
        // In "1,5 2,5" the spaces separate, and in "1,5, 2" the commas do.
        bool better = shape.number_like > best.number_like ||
                      (shape.number_like == best.number_like && best.cells <= 1);
        if (better || shape.numbers >= 3)
            best = shape;
    }
    return best;
}

bool xf_take_row(Chars *rows, Chars *row) {
    while (rows->begin < rows->end) {
        *row = xf_take_line(rows);
        if (!xf_is_empty_row(*row) && !xf_comment_marker(xf_trim(*row)))
            return true;
    }
    return false;
}

// Tabs either separate cells, which may be empty or hold spaces, or just line words up.
static bool tabs_are_blanks(const Job *job, Chars rows, Chars first, const Header *header) {
    Shape by_tabs = xf_shape_of(first, '\t');
    size_t words = xf_shape_of(first, ' ').cells;
    bool uneven = header ? xf_count_names(*header) != by_tabs.cells
                         : by_tabs.leading_numbers < 3 && !job->options->columns;
    for (Chars row; xf_take_row(&rows, &row);) {
        if (xf_shape_of(row, ' ').cells != words)
            return false;
        uneven |= xf_shape_of(row, '\t').cells != by_tabs.cells;
    }
    return uneven;
}

char xf_choose_delimiter(const Job *job, Chars rows, const Header *header) {
    Chars rest = rows;
    Chars first = xf_take_line(&rest);
    char delimiter = xf_best_shape(job, first).delimiter;
    // A row may show no delimiter on its first line, if that ends inside quotes.
    if (header && header->delimiter != ' ' &&
        (xf_shape_of(first, header->delimiter).cells > 1 ||
         (*first.begin == '"' && xf_shape_of(first, delimiter).numbers < 3)))
        delimiter = header->delimiter;
    if (delimiter == '\t' && !job->options->delimiter && tabs_are_blanks(job, rows, first, header))
        return ' ';
    return delimiter;
}

typedef struct {
    char sure;      // the first mark that can only be a decimal mark, or 0
    bool grouped;   // some number has both kinds of mark
    bool point;     // 1.234, which nobody means as thousands unless decimal commas are about
    Chars doubtful; // the first number such as 1,234
} Marks;

static void weigh(Marks *marks, Chars text, bool spaced) {
    bool point = memchr(text.begin, '.', xf_length(text));
    bool comma = memchr(text.begin, ',', xf_length(text));
    if (!point && !comma)
        return;
    double value = 0;
    bool with_point = xf_read_numeral(text, (NumeralStyle){'.', true, spaced}, &value);
    bool with_comma = xf_read_numeral(text, (NumeralStyle){',', true, spaced}, &value);
    if (with_point != with_comma) {
        if (!marks->sure)
            marks->sure = with_point ? '.' : ',';
        marks->grouped |= point && comma;
    } else if (with_point) {
        marks->point |= point;
        marks->doubtful = comma && !marks->doubtful.begin ? text : marks->doubtful;
    }
}

NumeralStyle xf_choose_style(Job *job, const TableForm *table, Chars rows) {
    bool spaced = table->delimiter == ';';
    if (job->options->decimal)
        return (NumeralStyle){job->options->decimal, true, spaced};
    Marks own = {0};
    Marks others = {0};
    for (Chars row; xf_take_row(&rows, &row);) {
        Cells cells = xf_cells_of(row, table->delimiter);
        Cell cell;
        for (size_t column = 0; xf_take_cell(&cells, &cell); column++)
            weigh(xf_slot_in_column(&table->columns, column) != NO_SLOT ? &own : &others, cell.text,
                  spaced);
    }
    if (own.sure)
        return (NumeralStyle){own.sure, own.grouped, spaced};
    // A table has semicolons because its commas are taken.
    if (own.doubtful.begin && !spaced && others.sure != ',')
        xf_refuse(job, xf_at_line(table->first_line), "ambiguous",
                  "the comma in '%s' may mark decimals or thousands\n"
                  "give --decimal comma or --decimal point",
                  xf_excerpt(job, own.doubtful));
    bool comma = own.doubtful.begin || (others.sure == ',' && (spaced || !own.point));
    return (NumeralStyle){comma ? ',' : '.', false, spaced};
}
