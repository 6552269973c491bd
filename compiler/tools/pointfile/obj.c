// Wavefront OBJ: `v` and `vn` move, and `f` may be reversed. A weight or a colour after a position
// stays, and so do indices, since nothing is added or taken away.
#include "tools/pointfile/format.h"
#include "tools/pointfile/numeral.h"
#include "tools/pointfile/remarks.h"
#include "tools/pointfile/stream.h"
#include "tools/pointfile/words.h"

// The format's statements that no transform touches, and a few that exporters have added.
static const char inert_statements[] =
    "vt usemtl s g o l p mtllib vp vc mg cstype deg bmat step curv2 parm trim hole scrv sp end con "
    "bevel c_interp d_interp lod maplib usemap shadow_obj trace_obj ctech stech";

static bool is_continued(Chars line) {
    line = xf_trim(line);
    return line.begin < line.end && line.end[-1] == '\\';
}

// Joins continued lines, and returns what follows the keyword. A comment continues nothing.
static Chars whole_statement(Job *job, Chars keyword) {
    size_t start = (size_t)(keyword.end - job->in.cursor);
    for (Chars last = job->in.line;
         is_continued(last) && !memchr(last.begin, '#', xf_length(last));) {
        size_t joined = job->in.line_size;
        if (!xf_extend_line(job))
            xf_refuse(job, xf_at_line(job->in.line_number), "truncated",
                      "the file ends after a backslash, in the middle of this statement");
        last = (Chars){job->in.cursor + joined, job->in.line.end};
    }
    return (Chars){job->in.cursor + start, job->in.line.end};
}

static void read_vector(Job *job, Chars numbers, Triple triple) {
    Row row;
    row.count = 0;
    for (int axis = 0; axis < 3; axis++)
        xf_take_coordinate(job, &numbers, &row, 3 * (int)triple + axis);
    xf_add_row(job, &row);
}

static size_t count_slashes(Chars word) {
    size_t count = 0;
    for (const char *at = word.begin; at < word.end; at++)
        count += *at == '/';
    return count;
}

// With no count in a header, a last face that stops short is the one sign of a truncated file.
static void check_last_face(Job *job, Chars corners) {
    Chars first = xf_take_word(&corners);
    Chars last = first;
    size_t count = 1;
    for (; xf_skip_blanks(&corners); count++)
        last = xf_take_word(&corners);
    if (count < 3 || count_slashes(last) < count_slashes(first) ||
        (xf_is_digit(first.end[-1]) && !xf_is_digit(last.end[-1])))
        xf_refuse(job, xf_at_line(job->in.line_number), "truncated",
                  "the file ends in the middle of this face");
}

static void read_face(Job *job, Chars corners) {
    char *comment = memchr(corners.begin, '#', xf_length(corners));
    corners.end = comment ? comment : corners.end;
    xf_skip_blanks(&corners);
    corners = xf_trim(corners);
    if (xf_line_is_unended(job))
        check_last_face(job, corners);
    if (xf_faces_reverse(job, xf_at_line(job->in.line_number)))
        xf_reverse_words(corners, 1);
    job->outcome.faces++;
}

static void note_other(Job *job, Chars keyword) {
    PointPlace place = xf_at_line(job->in.line_number);
    if (!xf_is_one_of(keyword, "curv surf"))
        xf_caution(
            job, place, "not-converted",
            "this is no statement that xfold knows; it and any like it are left as they are");
    else if (!job->motion->affine)
        xf_caution(
            job, place, "not-converted",
            "control points are projected, but their weights stay, so free-form shapes change");
    else if (job->motion->faces == FACES_REVERSE && xf_is_one_of(keyword, "surf"))
        xf_caution(job, place, "not-converted",
                   "free-form surfaces are moved but not reversed, so their fronts and backs swap");
}

// For one above the first vertex, where exporters sign their work.
static void read_comment(Job *job) {
    Chars comment = xf_trim(job->in.line);
    while (comment.begin < comment.end && *comment.begin == '#')
        comment.begin++;
    xf_check_exporter(job, xf_at_line(job->in.line_number), comment);
    xf_check_remark(job, xf_at_line(job->in.line_number), comment);
}

void xf_convert_obj(Job *job) {
    Geometry geometry = {0};
    for (int slot = 0; slot < 6; slot++)
        geometry.slots[slot] = (Coordinate){.present = true, .type = FLOAT64};
    xf_start_rows(job, &geometry);

    bool any_vertex = false;
    bool any_unknown = false;
    // A group's or a material's name may end in a backslash, so such lines are never joined.
    bool may_continue = false;
    while (xf_next_line(job)) {
        Chars rest = xf_trim(job->in.line);
        Chars keyword = xf_take_word(&rest);
        bool continuation = may_continue;
        may_continue = false;
        if (xf_is_one_of(keyword, "v")) {
            read_vector(job, whole_statement(job, keyword), TRIPLE_POSITION);
            any_vertex = true;
        } else if (xf_is_one_of(keyword, "vn")) {
            if (xf_normals_move(job, xf_at_line(job->in.line_number)))
                read_vector(job, whole_statement(job, keyword), TRIPLE_NORMAL);
        } else if (xf_is_one_of(keyword, "f fo")) {
            read_face(job, whole_statement(job, keyword));
        } else if (!xf_only_comment_left(keyword)) {
            may_continue = is_continued(job->in.line);
            if (!continuation && !xf_is_one_of(keyword, inert_statements)) {
                note_other(job, keyword);
                any_unknown = true;
            }
        } else if (!any_vertex) {
            read_comment(job);
        }
    }
    if (!any_vertex && any_unknown)
        xf_refuse(job, WHOLE_FILE, "unknown-format",
                  "it has no `v` lines, so it is not an OBJ file\n--format says what a file is");
}
