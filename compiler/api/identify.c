// xfold_identify: a paste, handed to tools/identify.
#include "tools/identify/identify.h"

#include "api/call.h"

typedef struct {
    const char *text;
    size_t size;
    const xfold_identify_options *options;
} Request;

static bool read_request(Call *call, const Request *request, bool *json, Answers *stated) {
    xfold_identify_options options;
    if (!xf_require_argument(call, request->text, "text") ||
        !xf_read_options(call, request->options, &options, sizeof options))
        return false;
    *json = options.flags & XFOLD_IDENTIFY_JSON;
    const char *problem = xf_read_answers(call->arena, options.as ? options.as : "", stated);
    if (options.flags & ~(unsigned)XFOLD_IDENTIFY_JSON)
        problem = "in the options, `flags` has a bit that needs a later libxfold";
    if (problem)
        xf_error(call->diagnostics, NOWHERE, "bad-argument", "%s", problem);
    return !problem;
}

static void identify(Call *call, void *context) {
    const Request *request = context;
    bool json = false;
    Answers stated = {0};
    if (!read_request(call, request, &json, &stated))
        return;
    Pasted pasted = xf_read_pasted(call->arena, request->text, request->size);
    Reading reading = xf_read_as(call->arena, &pasted, stated);
    if (reading.problem) {
        xf_error(call->diagnostics, NOWHERE, "not-a-matrix", "cannot read this as a transform: %s",
                 reading.problem);
        return;
    }
    Text text = {.arena = call->arena};
    (json ? xf_put_identity_json : xf_put_identity)(&text, xf_identify(&reading));
    xf_return_text(call, &text);
}

char *xfold_identify(const char *text, size_t size, const xfold_identify_options *options,
                     xfold_report *report) {
    return xf_call_making(report, identify, &(Request){text, size, options});
}
