// The statements of a function, which differ between the languages only in how they are spelt.
#include "back/shader/language.h"

// It has no variable for a value that is not read from anywhere.
static Reading reading_of(Arena *arena, const Function *function, IrRef ref) {
    static const char *const raster_names[] = {"u", "v", "depth"};
    const IrValue *value = &function->ir.values.items[ref];
    Reading reading = {.ref = ref, .index = value->index};
    if (value->op == IR_PARAM) {
        reading.variable = xf_format(arena, "p%zu", reading.index);
        for (reading.member = function->ir.params.items; reading.index >= reading.member->count;
             reading.member++)
            reading.index -= reading.member->count;
    } else if (value->op == IR_INPUT &&
               xf_quantity(function->field->quantity)->shape != SHAPE_RASTER) {
        reading.variable = function->ir.inputs.items[reading.index].name;
    } else if (value->op == IR_INPUT || value->op == IR_COLUMN || value->op == IR_ROW) {
        reading.index = value->op == IR_COLUMN ? 0 : value->op == IR_ROW ? 1 : 2;
        reading.variable = raster_names[reading.index];
    }
    return reading;
}

// Everything is read first, as in C the output may lie over the input.
Expressions xf_start_body(Text *text, const Language *language, const Function *function) {
    const KernelIr *ir = &function->ir;
    Expressions code = xf_start_expressions(text, text->arena, ir);
    code.syntax = language->syntax;
    bool *was_read = NEW_ARRAY(text->arena, bool, ir->values.count);
    for (size_t ref = 0; ref < ir->values.count; ref++) {
        Reading reading = reading_of(text->arena, function, (IrRef)ref);
        was_read[ref] = reading.variable;
        if (was_read[ref])
            language->read(&code, language, function, reading);
    }
    for (size_t ref = 0; ref < ir->values.count; ref++)
        if (!was_read[ref])
            xf_express(&code, (IrRef)ref);
    return code;
}

void xf_put_conditions(Expressions *code, const Function *function, const char *truth) {
    size_t count = function->conditions.count;
    if (count == 0)
        xf_put_line(code, "return %s;", truth);
    for (size_t i = 0; i < count; i++) {
        Condition condition = function->conditions.items[count - 1 - i];
        xf_put_line(code, "%s%s %s %s%s", i ? "       " : "return ",
                    xf_compared_value(code, condition.negated ? condition.b : condition.a),
                    condition.negated ? "<=" : "<",
                    xf_compared_value(code, condition.negated ? condition.a : condition.b),
                    i + 1 < count ? " &&" : ";");
    }
}
