// A conversion from start to finish.
#include "tools/pointfile/block.h"
#include "tools/pointfile/format.h"
#include "tools/pointfile/stream.h"
#include "tools/pointfile/words.h"

static void convert(Job *job) {
    xf_open_streams(job);
    // It is what a failed command leaves in a pipe, and must not replace a good file.
    if (xf_length(xf_peek(job, 1)) == 0)
        xf_refuse(job, WHOLE_FILE, "truncated", "it is empty");
    const Format *format = xf_choose_format(job);
    job->outcome.format = format->name;
    format->convert(job);
    xf_close_streams(job);
    if (job->options->body && !job->bodies_found && job->tally.points > 0)
        xf_refuse(
            job, WHOLE_FILE, "missing-field",
            "--body is given, but nothing is named as a whole quaternion, velocity or tangent\n"
            "in a table, --columns can name them, as in _,x,y,z,qx,qy,qz,qw");
    xf_review_results(job);
    job->outcome.points = job->tally.points;
    job->outcome.normals = job->tally.normals;
    job->outcome.done = true;
}

static void convert_until_stopped(Job *job) {
    if (setjmp(job->stop) == 0)
        convert(job);
}

PointOutcome xf_convert_points(Diagnostics *diagnostics, const PointFiles *files,
                               const PointOptions *options, const PointMotion *motion) {
    Job *job = NEW(diagnostics->arena, Job);
    job->arena = diagnostics->arena;
    job->diagnostics = diagnostics;
    job->files = files;
    job->options = options;
    job->motion = motion;
    if (options->columns)
        job->columns_option = xf_chars_of(job, options->columns);
    convert_until_stopped(job);
    return job->outcome;
}
