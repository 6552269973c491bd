// Fuzzes the URDF importer, and draws whatever robot it accepts.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "input.h"
#include "pipeline.h"
#include "tools/view/view.h"

static void import_and_draw(void *context) {
    Input *robot = context;
    Program *program = xf_load_text(&robot->arena, "robot.urdf", robot->bytes, robot->size);
    Text text = {.arena = &robot->arena};
    for (size_t i = 0; i < program->diagnostics.all.count; i++) {
        if (!program->diagnostics.all.items[i]->span.source)
            abort(); // every message has its line
        xf_put_diagnostic(&text, program->diagnostics.all.items[i]);
    }
    if (program->diagnostics.error_count == 0) {
        xf_put_dot(&text, program);
        xf_put_svg(&text, program, xf_resting_values(&robot->arena, program));
    }
    if (strlen(xf_string(&text)) != text.length)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    return try_input(import_and_draw, bytes, size);
}
