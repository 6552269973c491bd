// A table whose columns nothing names. Its first three are taken for x, y and z, unless a sample of
// its values speaks against that: strong signs stop the job, and weaker ones give a warning.
#include <math.h>

#include "tools/pointfile/table.h"

enum {
    MOST_ROWS = 1000,
    MOST_CELLS = 16,
    FEW_ROWS = 3,  // fewer show no pattern
    MANY_ROWS = 8, // these do not rise in order by chance
    RASTER_WIDTH = 32,
};

#define UNIT_LENGTH_TOLERANCE 2e-3 // normals may be printed with three decimals
#define STEP_TOLERANCE 0.04        // a clock ticks more evenly than a lidar steps along a wall
#define LEAST_CLOCK 1e8 // seconds since 1970 or 1980, and beyond any survey's coordinates

typedef struct {
    double at[MOST_CELLS]; // NaN for a cell that is no number, or is not there
    size_t width;
    bool has_point;
} Values;

typedef struct {
    Values *rows;
    size_t count;
} Sample;

static Values read_values(const TableForm *table, Chars row) {
    Values values = {.has_point = memchr(row.begin, '.', xf_length(row))};
    for (size_t i = 0; i < MOST_CELLS; i++)
        values.at[i] = NAN;
    Cells cells = xf_cells_of(row, table->delimiter);
    for (Cell cell; xf_take_cell(&cells, &cell); values.width++) {
        double value = 0;
        if (values.width < MOST_CELLS && xf_read_numeral(cell.text, table->style, &value))
            values.at[values.width] = value;
    }
    return values;
}

// ---- Tests of one row, at a column ----

typedef bool Test(const Values *row, size_t column);

static bool is_number(const Values *row, size_t column) {
    return !isnan(row->at[column]);
}

static bool is_whole(const Values *row, size_t column) {
    return row->at[column] == floor(row->at[column]);
}

static bool is_count(const Values *row, size_t column) {
    return is_whole(row, column) && row->at[column] >= 0;
}

static bool has_fraction(const Values *row, size_t column) {
    return is_number(row, column) && !is_whole(row, column);
}

static bool is_proportion(const Values *row, size_t column) {
    return row->at[column] >= 0 && row->at[column] <= 1;
}

static bool starts_unit_vector(const Values *row, size_t column) {
    const double *v = row->at + column;
    return fabs(hypot(hypot(v[0], v[1]), v[2]) - 1) < UNIT_LENGTH_TOLERANCE;
}

static bool starts_quaternion(const Values *row, size_t column) {
    const double *q = row->at + column;
    return fabs(hypot(hypot(q[0], q[1]), hypot(q[2], q[3])) - 1) < UNIT_LENGTH_TOLERANCE;
}

static bool is_clock(const Values *row, size_t column) {
    return row->at[column] > LEAST_CLOCK && row->at[column] > 100 * fabs(row->at[column + 1]);
}

// As 1,5,2,25,3,75 is, which may be three numbers with decimal commas.
static bool is_in_pairs(const Values *row, size_t column) {
    for (; column < row->width && column < MOST_CELLS; column++)
        if (!(column % 2 == 1 ? is_count : is_whole)(row, column))
            return false;
    return row->width >= 6 && row->width % 2 == 0 && !row->has_point;
}

// ---- Tests of a row against the one before it ----

static double step(const Values *row, size_t column) {
    return row->at[column] - row[-1].at[column];
}

static bool rises(const Values *row, size_t column) {
    return step(row, column) > 0;
}

static bool falls(const Values *row, size_t column) {
    return step(row, column) < 0;
}

static bool counts_on(const Values *row, size_t column) {
    return step(row, column) == 1;
}

// As along a line of a grid, or from one voxel to the next.
static bool follows_grid(const Values *row, size_t column) {
    bool voxel = is_whole(row, column + 1) && is_whole(row, column + 2) &&
                 fabs(step(row, column + 1)) <= 1 && fabs(step(row, column + 2)) <= 1;
    return voxel || step(row, column + 1) == 0;
}

// ---- The sample as a whole ----

static size_t count_from(Sample sample, size_t first, Test *test, size_t column) {
    size_t count = 0;
    for (size_t i = first; i < sample.count; i++)
        count += test(&sample.rows[i], column);
    return count;
}

static bool all(Sample sample, Test *test, size_t column) {
    return count_from(sample, 0, test, column) == sample.count;
}

static bool most(Sample sample, Test *test, size_t column) {
    return 2 * count_from(sample, 0, test, column) > sample.count;
}

// Of the steps from row to row, the part that pass a test of the first column.
static double share_of_steps(Sample sample, Test *test) {
    return sample.count < 2 ? 0
                            : (double)count_from(sample, 1, test, 0) / (double)(sample.count - 1);
}

static bool steps_evenly(Sample sample) {
    size_t even = 0;
    for (const Values *row = sample.rows + 2; row < sample.rows + sample.count; row++)
        even += fabs(step(row, 0) - step(row - 1, 0)) < STEP_TOLERANCE * step(row, 0);
    return 2 * (even + 1) > sample.count;
}

static bool never_repeats(Sample sample) {
    for (size_t i = 0; i < sample.count; i++)
        for (size_t k = 0; k < i; k++)
            if (sample.rows[i].at[0] == sample.rows[k].at[0])
                return false;
    return true;
}

// It is not what follows x, y and z in a cloud: an intensity, a label, a colour or a normal.
static bool fourth_is_like_a_coordinate(Sample sample) {
    return most(sample, has_fraction, 3) && !all(sample, is_proportion, 3) &&
           !most(sample, starts_unit_vector, 3);
}

typedef enum { UNLIKELY, LIKELY, SURE } Odds;

static Odds odds_of_numbering(Sample sample) {
    if (!all(sample, is_count, 0))
        return UNLIKELY;
    bool measured = most(sample, has_fraction, 1) && most(sample, has_fraction, 2) &&
                    !most(sample, starts_unit_vector, 3);
    if (measured && sample.count >= FEW_ROWS && never_repeats(sample))
        return most(sample, has_fraction, 3) ? SURE : LIKELY;
    if (measured && fourth_is_like_a_coordinate(sample))
        return LIKELY;
    bool in_order = sample.count >= FEW_ROWS && share_of_steps(sample, rises) == 1 &&
                    share_of_steps(sample, follows_grid) <= 0.5;
    return in_order && (share_of_steps(sample, counts_on) >= 0.5 || sample.count >= MANY_ROWS)
               ? LIKELY
               : UNLIKELY;
}

static Odds odds_of_time(Sample sample) {
    if (all(sample, is_clock, 0))
        return SURE;
    if (share_of_steps(sample, falls) > 0)
        return UNLIKELY;
    // A normal and a small curvature have unit length as well.
    if (all(sample, starts_quaternion, 4) && !most(sample, starts_unit_vector, 4))
        return SURE;
    if (sample.count < FEW_ROWS || share_of_steps(sample, rises) <= 0.5 ||
        share_of_steps(sample, follows_grid) > 0.5)
        return UNLIKELY;
    bool even = steps_evenly(sample);
    bool coordinate = fourth_is_like_a_coordinate(sample);
    return (sample.count >= MANY_ROWS ? even || coordinate : even && coordinate) ? LIKELY
                                                                                 : UNLIKELY;
}

static void question_first_column(Job *job, PointPlace place, Sample sample) {
    if (!most(sample, is_number, 3))
        return;
    Odds numbering = odds_of_numbering(sample);
    Odds time = odds_of_time(sample);
    const char *what = numbering >= time ? "a point's number" : "a time";
    if (numbering == SURE || time == SURE)
        xf_refuse(job, place, "ambiguous",
                  "nothing names the columns, and the first looks more like %s than x\n"
                  "give --columns 2,3,4 if it is one, or --columns 1,2,3 if not",
                  what);
    if (numbering == LIKELY || time == LIKELY)
        xf_caution(job, place, "assumed",
                   "the first column is taken for x, but it looks like %s\n"
                   "give --columns 2,3,4 if it is one, or --columns 1,2,3 if not",
                   what);
}

static void question_matrices(Job *job, PointPlace place, Sample sample) {
    if (all(sample, starts_unit_vector, 0) && all(sample, starts_unit_vector, 4) &&
        all(sample, starts_unit_vector, 8) && all(sample, is_number, 11))
        xf_refuse(job, place, "ambiguous",
                  "nothing names the columns, and each row looks like a pose's matrix\n"
                  "--columns 4,8,12 moves its position, and leaves its rotation in the old frame");
    if (sample.rows[0].width > RASTER_WIDTH && all(sample, is_number, MOST_CELLS - 1))
        xf_caution(job, place, "assumed",
                   "the first three of %zu columns are taken for x, y and z, but so many look more "
                   "like a raster\n--columns says where they are",
                   sample.rows[0].width);
}

static void question_other_columns(Job *job, PointPlace place, Sample sample) {
    bool any_normals = false;
    for (size_t i = 3; i + 3 <= MOST_CELLS && !any_normals; i++) {
        any_normals = most(sample, starts_unit_vector, i);
        if (any_normals && !job->options->keep_normals)
            xf_caution(job, place, "assumed",
                       "columns %zu to %zu look like normals, but nothing names them, so they are "
                       "left as they are\ngive --columns 1,2,3,%zu,%zu,%zu if they are, or "
                       "--columns 1,2,3 if not",
                       i + 1, i + 3, i + 1, i + 2, i + 3);
    }
    if (!any_normals && all(sample, starts_quaternion, 3))
        xf_caution(job, place, "not-converted",
                   "columns 4 to 7 look like a quaternion; they are left as they are, in the old "
                   "frame\nto move them, give --body, and their order: --columns x,y,z,qx,qy,qz,qw "
                   "or x,y,z,qw,qx,qy,qz");
}

void xf_question_columns(Job *job, const TableForm *table, Chars rows) {
    Sample sample = {NEW_ARRAY(job->arena, Values, MOST_ROWS), 0};
    for (Chars row; sample.count < MOST_ROWS && xf_take_row(&rows, &row);) {
        Values values = read_values(table, row);
        // Any other line is a missing point, or the rest of a quoted cell.
        if (is_number(&values, 0) && is_number(&values, 1) && is_number(&values, 2))
            sample.rows[sample.count++] = values;
    }
    if (sample.count == 0)
        return;
    PointPlace place = xf_at_line(table->first_line);
    if (table->delimiter == ',' && all(sample, is_in_pairs, 0) && !job->options->decimal)
        xf_caution(job, place, "assumed",
                   "every comma is taken to separate whole numbers, though half of them might be "
                   "decimal commas\nif they are, the file needs semicolons or quotes; if not, give "
                   "--decimal point");
    question_matrices(job, place, sample);
    question_first_column(job, place, sample);
    question_other_columns(job, place, sample);
}
