// GLSL, HLSL and WGSL: their structs and functions, and the table of how each spells them.
#include <string.h>

#include "back/c/names.h"
#include "back/shader/language.h"
#include "back/shader/shader.h"

enum { FLOAT_SIZE = 4, SLOT_SIZE = 16, LONGEST_LINE = 96 };

static const char *declaration(Arena *arena, const Language *language, const char *type,
                               const char *name) {
    return language->types_follow_names ? xf_format(arena, "%s: %s", name, type)
                                        : xf_format(arena, "%s %s", type, name);
}

static void put_member(Text *text, const Language *language, const char *declared,
                       const char *remark) {
    xf_print(text, "    %s%c /* %s */\n", declared, language->types_follow_names ? ',' : ';',
             remark);
}

static void close_struct(Text *text, const Language *language) {
    xf_put(text, language->types_follow_names ? "}\n\n" : "};\n\n");
}

static size_t whole_slots(size_t size) {
    return (size + SLOT_SIZE - 1) / SLOT_SIZE * SLOT_SIZE;
}

// Where a member starts, if those before it end at `end`.
static size_t offset_after(const Language *language, size_t end, size_t count) {
    bool fits = end % SLOT_SIZE + count * FLOAT_SIZE <= SLOT_SIZE;
    return count == 1 || (language->packs_tightly && fits) ? end : whole_slots(end);
}

// A matrix has the same bytes as in C, so to the shader it may be the transpose.
static const char *matrix_remark(const Param *param) {
    if (param->slot_count != 16)
        return "";
    return xf_storage_index(param->notation, 1, 0) == 1 ? "; so here it is for column vectors"
                                                        : "; so here it is for row vectors";
}

static void put_params(Text *text, const Language *language, const RecordKernel *kernel) {
    Arena *arena = text->arena;
    Text members = {.arena = arena};
    size_t end = 0;
    for (size_t i = 0; i < kernel->params.count; i++) {
        const IrParam *member = &kernel->first->params.items[i];
        size_t offset = offset_after(language, end, member->count);
        end = offset + member->count * FLOAT_SIZE;
        const char *qualifier =
            member->count == 16 && language->matrix_qualifier ? language->matrix_qualifier : "";
        put_member(&members, language,
                   declaration(arena, language,
                               xf_format(arena, "%s%s", qualifier, language->types[member->count]),
                               member->name),
                   xf_format(arena, "at byte %zu: %s%s", offset, member->meaning,
                             matrix_remark(kernel->params.items[i])));
    }
    xf_print(text, "struct %s { /* %zu bytes in %s */\n%s",
             xf_c_params_name(arena, kernel->first->name), whole_slots(end), language->buffer,
             xf_string(&members));
    close_struct(text, language);
}

static bool is_pose(const Function *function) {
    return function->field->quantity == QUANTITY_POSE ||
           function->field->quantity == QUANTITY_POSES;
}

const char *xf_result_struct(Arena *arena, const Function *function) {
    const QuantityFacts *facts = xf_quantity(function->field->quantity);
    bool is_path = facts->shape == SHAPE_SINGLE || facts->shape == SHAPE_BATCH;
    return !function->is_test && is_path && facts->detail != DETAIL_NOTATION
               ? xf_format(arena, "%s_result", function->name)
               : NULL;
}

// Of a pose, or of a Jacobian, which has six rows.
static void put_result_struct(Text *text, const Language *language, const Function *function) {
    Arena *arena = text->arena;
    const char *vector = language->types[3];
    xf_print(text, "struct %s {\n", xf_result_struct(arena, function));
    if (is_pose(function)) {
        put_member(text, language, declaration(arena, language, vector, "translation"), "x, y, z");
        put_member(text, language, declaration(arena, language, language->types[4], "rotation"),
                   function->field->order == ORDER_WXYZ ? "quaternion: w, x, y, z"
                                                        : "quaternion: x, y, z, w");
    }
    for (int i = 0; i < 2 && !is_pose(function); i++) {
        const char *name = i ? "angular_velocity" : "velocity";
        size_t count = function->ir.stores.count / 6;
        put_member(text, language,
                   language->types_follow_names
                       ? xf_format(arena, "%s: array<%s, %zu>", name, vector, count)
                       : xf_format(arena, "%s %s[%zu]", vector, name, count),
                   "for each param");
    }
    close_struct(text, language);
}

// ".x" or "[1][2]". HLSL's first subscript picks a row, and a param lies in memory by columns.
static const char *part_of(Arena *arena, size_t count, size_t index, bool transposed) {
    if (count <= 4)
        return count == 1 ? "" : xf_format(arena, ".%c", "xyzw"[index]);
    size_t side = count == 9 ? 3 : 4;
    return xf_format(arena, "[%zu][%zu]", transposed ? index % side : index / side,
                     transposed ? index / side : index % side);
}

static void read_number(Expressions *code, const Language *language, const Function *function,
                        Reading reading) {
    const IrParam *member = reading.member;
    bool transposed = member && *language->habits.storage == STORAGE_ROW_MAJOR;
    const char *part = part_of(code->arena, member ? member->count : function->input_count,
                               reading.index, transposed);
    xf_declare_value(code, reading.ref, reading.variable,
                     xf_format(code->arena, "%s%s%s", member ? "params." : "p",
                               member ? member->name : "", part));
}

static bool fits_in_lines(const char *const *parts, size_t count, size_t to_a_line, size_t indent) {
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        length = (i % to_a_line ? length : indent) + strlen(parts[i]) + 2;
        if (length > LONGEST_LINE)
            return false;
    }
    return true;
}

// Writes `lead`, and a vector or a matrix of every `step`th result from `first`.
static void put_construction(Expressions *code, const Language *language, const char *lead,
                             size_t first, size_t count, size_t step) {
    const char *parts[16];
    for (size_t i = 0; i < count; i++)
        parts[i] = xf_stored_value(code, code->ir->stores.items[first + i * step].value);
    size_t to_a_line = count == 9 ? 3 : count == 16 ? 4 : count;
    if (!fits_in_lines(parts, count, to_a_line, strlen(lead) + strlen(language->types[count])))
        to_a_line = 1;
    xf_print(code->text, "    %s%s(", lead, language->types[count]);
    for (size_t i = 0; i < count; i++)
        xf_print(code->text, "%s%s%s", i ? "," : "",
                 i % to_a_line == 0 && to_a_line < count ? "\n        "
                 : i                                     ? " "
                                                         : "",
                 parts[i]);
    xf_put(code->text, ");\n");
}

static void put_results(Expressions *code, const Language *language, const Function *function) {
    size_t count = function->ir.stores.count;
    const char *type = xf_result_struct(code->arena, function);
    if (!type) {
        put_construction(code, language, "return ", 0, count, 1);
        return;
    }
    xf_put_line(code, "%s%s;", language->types_follow_names ? "var " : "",
                declaration(code->arena, language, type, "result"));
    if (is_pose(function)) {
        put_construction(code, language, "result.translation = ", 0, 3, 1);
        put_construction(code, language, "result.rotation = ", 3, 4, 1);
    }
    for (size_t i = 0; i < count / 6 && !is_pose(function); i++) {
        put_construction(code, language, xf_format(code->arena, "result.velocity[%zu] = ", i), i, 3,
                         count / 6);
        put_construction(code, language,
                         xf_format(code->arena, "result.angular_velocity[%zu] = ", i),
                         count / 2 + i, 3, count / 6);
    }
    xf_put_line(code, "return result;");
}

static void put_function(Text *text, const Language *language, const RecordKernel *kernel,
                         const Function *function) {
    Arena *arena = text->arena;
    const char *type = xf_result_struct(arena, function);
    if (type)
        put_result_struct(text, language, function);
    else
        type = function->is_test ? "bool" : language->types[function->ir.stores.count];
    Text arguments = {.arena = arena};
    if (kernel->params.count > 0)
        xf_put(&arguments, declaration(arena, language,
                                       xf_c_params_name(arena, kernel->first->name), "params"));
    if (function->input_count > 0)
        xf_print(&arguments, "%s%s", arguments.length ? ", " : "",
                 declaration(arena, language, language->types[function->input_count], "p"));
    if (language->types_follow_names)
        xf_print(text, "fn %s(%s) -> %s {\n", function->name, xf_string(&arguments), type);
    else
        xf_print(text, "%s %s(%s) {\n", type, function->name, xf_string(&arguments));

    Expressions code = xf_start_body(text, language, function);
    if (function->is_test)
        xf_put_conditions(&code, function, "true");
    else
        put_results(&code, language, function);
    xf_put(text, "}\n");
}

static const Storage by_rows = STORAGE_ROW_MAJOR;
static const Storage by_columns = STORAGE_COLUMN_MAJOR;

// Before GLSL 4.20, a `const` must be known to the compiler.
static const Language glsl = {
    .name = "GLSL",
    .syntax =
        &(const Syntax){.variable = "float", .suffix = "", .rsqrt = "inversesqrt", .atan2 = "atan"},
    .habits = {.has_rsqrt = true, .storage = &by_columns},
    .has_preprocessor = true,
    .opening = "\n#ifdef GL_ES\nprecision highp float;\n#endif\n",
    .reserved = xf_reserved_in_glsl,
    .put_params = put_params,
    .put_function = put_function,
    .read = read_number,
    .types = {[1] = "float", "vec2", "vec3", "vec4", [9] = "mat3", [16] = "mat4"},
    .buffer = "a std140 uniform block",
};

static const Language hlsl = {
    .name = "HLSL",
    .syntax = &(
        const Syntax){.variable = "const float", .suffix = "f", .rsqrt = "rsqrt", .atan2 = "atan2"},
    .habits = {.has_rsqrt = true, .storage = &by_rows},
    .has_preprocessor = true,
    .reserved = xf_reserved_in_hlsl,
    .put_params = put_params,
    .put_function = put_function,
    .read = read_number,
    .types = {[1] = "float", "float2", "float3", "float4", [9] = "float3x3", [16] = "float4x4"},
    .packs_tightly = true,
    .matrix_qualifier = "column_major ",
    .buffer = "a cbuffer",
};

static const Language wgsl = {
    .name = "WGSL",
    .syntax = &(const Syntax){.variable = "let",
                              .suffix = "",
                              .rsqrt = "inverseSqrt",
                              .atan2 = "atan2",
                              .select = "select"},
    .habits = {.has_rsqrt = true, .storage = &by_columns},
    .reserved = xf_reserved_in_wgsl,
    .put_params = put_params,
    .put_function = put_function,
    .read = read_number,
    .types = {[1] = "f32", "vec2f", "vec3f", "vec4f", [9] = "mat3x3f", [16] = "mat4x4f"},
    .types_follow_names = true,
    .buffer = "a uniform buffer",
};

bool xf_write_glsl(Program *program, LoweredKernels kernels, const EmitOptions *options,
                   Emitted *out) {
    (void)options;
    return xf_write_language(&glsl, program, kernels, &out->source);
}

bool xf_write_hlsl(Program *program, LoweredKernels kernels, const EmitOptions *options,
                   Emitted *out) {
    (void)options;
    return xf_write_language(&hlsl, program, kernels, &out->source);
}

bool xf_write_wgsl(Program *program, LoweredKernels kernels, const EmitOptions *options,
                   Emitted *out) {
    (void)options;
    return xf_write_language(&wgsl, program, kernels, &out->source);
}
