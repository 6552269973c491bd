// The C signatures of kernels, which language.md fixes for ever.
#include "back/c/emitter.h"
#include "back/c/names.h"

const char *xf_c_type(NumberType type) {
    static const char *const names[TYPE_COUNT] = {"float", "double", "uint16_t", "uint32_t"};
    return names[type];
}

static CArgument size_argument(const char *name) {
    return (CArgument){"size_t ", name, ""};
}

static CArgument buffer_argument(Arena *arena, const KernelIr *ir, bool is_input) {
    NumberType type = is_input ? ir->in_type : ir->out_type;
    bool planar = ir->layout == LAYOUT_PLANAR;
    const char *pointer =
        xf_format(arena, "%s%s *%s", is_input ? "const " : "",
                  ir->layout == LAYOUT_STRIDED ? "void" : xf_c_type(type), planar ? "const " : "");
    return (CArgument){pointer, is_input ? "in" : "out", planar ? "[]" : ""};
}

const char *xf_c_output(Arena *arena, const KernelIr *ir, size_t place) {
    bool second = ir->second_start && place >= ir->second_start;
    const char *name = second ? "jacobian" : ir->second_start ? "pose" : "out";
    return xf_format(arena, "%s[%zu]", name,
                     (place - (second ? ir->second_start : 0)) / xf_type_size(ir->out_type));
}

static CArgument array_argument(Arena *arena, const KernelIr *ir, const char *name, size_t bytes) {
    return (CArgument){xf_format(arena, "%s ", xf_c_type(ir->out_type)), name,
                       xf_format(arena, "[%zu]", bytes / xf_type_size(ir->out_type))};
}

CArguments xf_c_arguments(Arena *arena, const KernelIr *ir, Signature signature) {
    CArguments arguments = {0};
    if (ir->params.count > 0) {
        const char *type = xf_format(arena, "const %s *", xf_c_params_name(arena, ir->name));
        APPEND(arena, arguments, (CArgument){type, "params", ""});
    }
    if (ir->second_start) {
        APPEND(arena, arguments, array_argument(arena, ir, "pose", ir->second_start));
        APPEND(arena, arguments,
               (CArgument){xf_format(arena, "%s *", xf_c_type(ir->out_type)), "jacobian", ""});
        return arguments;
    }
    if (ir->shape == SHAPE_SINGLE) {
        bool fixed = ir->stores.count == 7 || ir->stores.count == 16; // a Jacobian's size varies
        APPEND(arena, arguments,
               fixed ? array_argument(arena, ir, "out", ir->out_size)
                     : buffer_argument(arena, ir, false));
        return arguments;
    }
    if (ir->shape != SHAPE_BATCH && !xf_is_map(ir))
        APPEND(arena, arguments, buffer_argument(arena, ir, true));
    APPEND(arena, arguments, buffer_argument(arena, ir, false));
    if (ir->visible)
        APPEND(arena, arguments, (CArgument){"size_t *", "indices", ""});
    if (ir->shape != SHAPE_RASTER) {
        APPEND(arena, arguments, size_argument("count"));
        return arguments;
    }
    APPEND(arena, arguments, size_argument("width"));
    APPEND(arena, arguments, size_argument("height"));
    if (!xf_is_map(ir))
        APPEND(arena, arguments, size_argument("row_bytes"));
    if (signature == SIGNATURE_BODY)
        APPEND(arena, arguments, size_argument("first_row"));
    return arguments;
}

const char *xf_c_result(const KernelIr *ir) {
    return ir->visible ? "size_t" : "void";
}

const char *xf_c_declarator(Arena *arena, const KernelIr *ir, const char *version) {
    Text text = {.arena = arena};
    xf_print(&text, "%s ", xf_c_result(ir));
    if (version)
        xf_print(&text, "xfold_%s_", version);
    xf_print(&text, "%s(", ir->name);
    CArguments arguments = xf_c_arguments(arena, ir, version ? SIGNATURE_BODY : SIGNATURE_PUBLIC);
    for (size_t i = 0; i < arguments.count; i++) {
        const CArgument *argument = &arguments.items[i];
        xf_print(&text, "%s%s%s%s", i ? ", " : "", argument->type, argument->name,
                 argument->suffix);
    }
    xf_put_char(&text, ')');
    return xf_string(&text);
}
