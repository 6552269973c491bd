#include "tools/pointfile/parallel.h"

#include <stdatomic.h>

#include "support/system.h"
#include "tools/pointfile/splice.h"
#include "tools/pointfile/stream.h"

enum { PIECE_SIZE = 512 << 10, FEWEST_PIECES = 4, MOST_PIECES = 1 << 17 };

typedef struct {
    const Job *job;
    EditPiece *edit;
    const void *context;
    size_t piece_records, piece_size;
    uint64_t input_start, output_start;
    Tally *tallies; // one for each piece, since not all that are done may count
    char *buffers;  // one piece for each thread
    atomic_size_t next;
    atomic_size_t end; // the number of pieces, or the first that failed
} Run;

typedef struct {
    Run *run;
    char *buffer;
    Tally tally;
} Worker;

static bool do_piece(Worker *worker, size_t index) {
    Run *run = worker->run;
    const PointFiles *files = run->job->files;
    uint64_t offset = (uint64_t)index * run->piece_size;
    Tally tally = {.extent = worker->tally.extent};
    Piece piece = {run->job->motion, &tally, worker->buffer, run->piece_records};
    if (files->read(files->context, piece.records, run->piece_size, run->input_start + offset) !=
            (ptrdiff_t)run->piece_size ||
        !run->edit(&piece, run->context))
        return false;
    run->tallies[index] = worker->tally = tally;
    return xf_write_all(files, piece.records, run->piece_size, run->output_start + offset) == 0;
}

static void work(void *context, size_t number) {
    Run *run = context;
    Worker worker = {.run = run, .buffer = run->buffers + number * PIECE_SIZE};
    for (size_t index = run->next++; index < run->end; index = run->next++) {
        if (do_piece(&worker, index))
            continue;
        size_t end = run->end;
        while (index < end && !atomic_compare_exchange_weak(&run->end, &end, index))
            continue;
    }
}

uint64_t xf_pass_in_parallel(Job *job, size_t record_size, uint64_t count, EditPiece *edit,
                             const void *context) {
    size_t piece_records = PIECE_SIZE / record_size;
    uint64_t left = xf_bytes_left(job);
    if (job->files->threads < 2 || piece_records == 0 || left == UINT64_MAX)
        return 0;
    uint64_t pieces = (count < left / record_size ? count : left / record_size) / piece_records;
    if (pieces < FEWEST_PIECES)
        return 0;
    pieces = pieces < MOST_PIECES ? pieces : MOST_PIECES;

    xf_write_passed(job);
    xf_flush_outflow(job);
    Arena *scratch = xf_scratch_new(job->arena);
    Run run = {.job = job,
               .edit = edit,
               .context = context,
               .piece_records = piece_records,
               .piece_size = piece_records * record_size,
               .input_start = xf_at_byte(job, job->in.cursor).byte,
               .output_start = job->outcome.output_size,
               .tallies = NEW_ARRAY(scratch, Tally, (size_t)pieces),
               .buffers = xf_alloc(scratch, job->files->threads, PIECE_SIZE),
               .end = (size_t)pieces};
    xf_run_on_threads(scratch, job->files->threads, work, &run);
    size_t done = run.end;
    for (size_t i = 0; i < done; i++)
        xf_add_tally(&job->tally, &run.tallies[i]);
    xf_scratch_free(scratch);
    xf_leap(job, (uint64_t)done * run.piece_size);
    return (uint64_t)done * piece_records;
}
