// The input and the output of xfold apply, and the line that shows how far it has come.
#include <errno.h>
#include <string.h>

#include "cli/apply.h"
#include "cli/system.h"

enum {
    LARGE_FILE = 4 << 20,
    MOST_THREADS = 4, // beyond these, they only queue to write
};

#define SECONDS_BEFORE_PROGRESS 0.5
#define SECONDS_BETWEEN_UPDATES 0.1

// The library may read on several threads, and only the command's own shows progress.
static _Thread_local bool is_own_thread;

static void show_progress(Transfer *transfer, uint64_t bytes_read) {
    if (!is_own_thread || !transfer->wants_progress || xf_seconds_now() < transfer->next_progress)
        return;
    double done = (double)bytes_read;
    double size = (double)transfer->options.input_size;
    if (size >= done && size > 0)
        (void)fprintf(stderr, "\rxfold: %.0f of %.0f MB (%d%%)", done / 1e6, size / 1e6,
                      (int)(100 * done / size));
    else
        (void)fprintf(stderr, "\rxfold: %.0f MB", done / 1e6);
    transfer->shows_progress = true;
    transfer->next_progress = xf_seconds_now() + SECONDS_BETWEEN_UPDATES;
}

void xf_end_progress(Transfer *transfer) {
    if (transfer->shows_progress)
        (void)fprintf(stderr, "\r%40s\r", "");
}

static uint64_t place(const Transfer *transfer, uint64_t offset) {
    return transfer->options.threads > 1 ? offset : NEXT_BYTE;
}

static ptrdiff_t read_input(void *context, void *bytes, size_t size, uint64_t offset) {
    Transfer *transfer = context;
    show_progress(transfer, offset);
    return xf_read_at(transfer->input, bytes, size, place(transfer, offset));
}

static ptrdiff_t write_output(void *context, const void *bytes, size_t size, uint64_t offset) {
    const Transfer *transfer = context;
    return xf_write_at(transfer->descriptor, bytes, size, place(transfer, offset));
}

static void close_input(void *resource) {
    Transfer *transfer = resource;
    if (transfer->input >= 0)
        xf_close_input(transfer->input);
    transfer->input = -1;
}

static bool open_input(Invocation *call, Transfer *transfer, const char *name) {
    transfer->input = xf_open_input(name);
    if (transfer->input < 0) {
        // NOLINTNEXTLINE(concurrency-mt-unsafe): one thread
        xf_fail(call, "cannot-read", "cannot read `%s`: %s", name, strerror(errno));
        return false;
    }
    xf_defer(call, close_input, transfer);
    transfer->options.input_size = xf_bytes_ahead(transfer->input);
    return true;
}

// Between two ordinary files, threads can share the work, and writes are faster into space that is
// already there. If there is not that much, a write will say so.
static void use_random_access(Transfer *transfer) {
    size_t processors = xf_processor_count();
    transfer->options.threads = processors < MOST_THREADS ? processors : MOST_THREADS;
    transfer->is_presized = true;
    xf_reserve_space(transfer->descriptor, transfer->options.input_size);
}

Transfer *xf_open_transfer(Invocation *call, const char *input, const char *output, bool progress) {
    Transfer *transfer = xf_reserve(call, 1, sizeof *transfer);
    *transfer = (Transfer){.options = {.size = sizeof transfer->options,
                                       .read = read_input,
                                       .write = write_output,
                                       .context = transfer,
                                       .input_name = input,
                                       .output_name = output}};
    is_own_thread = true;
    if (!open_input(call, transfer, input))
        return NULL;
    transfer->output = xf_output_open(call, output);
    if (!transfer->output)
        return NULL;

    transfer->descriptor = fileno(transfer->output->stream);
    if (xf_are_one_file(transfer->input, transfer->descriptor)) {
        xf_fail(call, "cannot-write", "standard output is the input file");
        xf_advise(call, "to convert a file in place, give its name to -o");
        return NULL;
    }
    transfer->replaces_input =
        transfer->output->target && xf_names_open_file(output, transfer->input);
    if (transfer->output->target && transfer->options.input_size >= LARGE_FILE &&
        strcmp(input, "-") != 0)
        use_random_access(transfer);
    transfer->wants_progress = progress && xf_is_terminal(fileno(stderr)) &&
                               !xf_is_terminal(transfer->descriptor) &&
                               !xf_is_terminal(transfer->input);
    transfer->next_progress = xf_seconds_now() + SECONDS_BEFORE_PROGRESS;
    return transfer;
}

bool xf_commit_transfer(Invocation *call, Transfer *transfer, uint64_t size) {
    bool whole = !transfer->is_presized || xf_cut_file(transfer->descriptor, size);
    // Any other output can be made again, but this one is about to be the only copy.
    if (whole && transfer->replaces_input)
        whole = xf_sync_file(transfer->descriptor);
    if (!whole) {
        xf_output_failed(call, transfer->output, errno);
        return false;
    }
    close_input(transfer); // Windows does not replace a file that is open
    return xf_output_commit(call, &transfer->output, 1);
}
