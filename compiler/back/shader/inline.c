// A header of inline functions, which is at once C, C++ and CUDA.
#include "back/c/emitter.h"
#include "back/c/names.h"
#include "back/shader/language.h"
#include "back/shader/shader.h"

static void put_params(Text *text, const Language *language, const RecordKernel *kernel) {
    (void)language;
    xf_put_params_struct(text, text->arena, kernel->first);
}

static void read_member(Expressions *code, Reading reading, const char *name) {
    const char *subscript =
        reading.member->count > 1 ? xf_format(code->arena, "[%zu]", reading.index) : "";
    xf_declare_value(code, reading.ref, reading.variable,
                     xf_format(code->arena, "params->%s%s", name, subscript));
}

// A member has another name where <windows.h> has made its own a macro.
static void read_number(Expressions *code, const Language *language, const Function *function,
                        Reading reading) {
    (void)language;
    if (!reading.member) {
        const char *cast = function->in_type == code->ir->compute_type ? "" : "(double)";
        xf_declare_value(code, reading.ref, reading.variable,
                         xf_format(code->arena, "%sin[%zu]", cast, reading.index));
        return;
    }
    const char *spare = xf_c_spare_member_name(code->arena, code->ir, reading.member->name);
    if (spare) {
        xf_print(code->text, "#ifdef %s\n", reading.member->name);
        read_member(code, reading, spare);
        xf_put(code->text, "#else\n");
    }
    read_member(code, reading, reading.member->name);
    xf_put(code->text, spare ? "#endif\n" : "");
}

static void put_signature(Text *text, const RecordKernel *kernel, const Function *function) {
    xf_print(text, "XFOLD_DEVICE static inline %s %s(", function->is_test ? "int" : "void",
             function->name);
    const char *separator = "";
    if (kernel->params.count > 0) {
        xf_print(text, "const %s *params", xf_c_params_name(text->arena, kernel->first->name));
        separator = ", ";
    }
    if (function->input_count > 0) {
        xf_print(text, "%sconst %s in[%zu]", separator, xf_c_type(function->in_type),
                 function->input_count);
        separator = ", ";
    }
    if (!function->is_test)
        xf_print(text, "%s%s out[%zu]", separator, xf_c_type(function->ir.out_type),
                 function->ir.stores.count);
    xf_put(text, ") {\n");
}

static void put_function(Text *text, const Language *language, const RecordKernel *kernel,
                         const Function *function) {
    const KernelIr *ir = &function->ir;
    put_signature(text, kernel, function);
    if (kernel->params.count > 0 && !xf_ir_uses(ir, IR_PARAM))
        xf_put(text, "    (void)params;\n");
    if (function->input_count > 0 && !xf_ir_uses(ir, IR_INPUT) && !xf_ir_uses(ir, IR_COLUMN) &&
        !xf_ir_uses(ir, IR_ROW))
        xf_put(text, "    (void)in;\n");
    Expressions code = xf_start_body(text, language, function);
    if (function->is_test)
        xf_put_conditions(&code, function, "1");
    for (size_t i = 0; i < ir->stores.count && !function->is_test; i++)
        xf_put_line(&code, "out[%zu] = %s;", i, xf_stored_value(&code, ir->stores.items[i].value));
    xf_put(text, "}\n");
}

static const Language inline_c = {
    .name = "C, C++ or CUDA",
    .habits = {.has_nan = true},
    .has_f64 = true,
    .has_preprocessor = true,
    .opening = "\n#include <math.h>\n\n"
               "#ifndef XFOLD_DEVICE\n"
               "#ifdef __CUDACC__\n"
               "#define XFOLD_DEVICE __host__ __device__\n"
               "#else\n"
               "#define XFOLD_DEVICE\n"
               "#endif\n"
               "#endif\n",
    .reserved = xf_reserved_in_cuda,
    .put_params = put_params,
    .put_function = put_function,
    .read = read_number,
};

bool xf_write_inline(Program *program, LoweredKernels kernels, const EmitOptions *options,
                     Emitted *out) {
    (void)options;
    return xf_write_language(&inline_c, program, kernels, &out->source);
}
