// A kernel's functions: their signatures, and the loops that share out the records.
#include "back/jit/llvm/translator.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

// Every argument that a function may have, in the order that it has them. EXTRA is a second
// output: the indices of `visible`, or the Jacobian after a pose.
typedef enum {
    PARAMS,
    IN,
    OUT,
    EXTRA,
    COUNT,
    HEIGHT,
    ROW_BYTES,
    FIRST,
    ARGUMENT_KINDS
} ArgumentKind;

enum { PART_SIGNATURE = ((1 << ARGUMENT_KINDS) - 1) & ~(1 << EXTRA) };

static unsigned generated_signature(const KernelIr *ir) {
    static const unsigned by_shape[] = {[SHAPE_RECORDS] = 1 << IN | 1 << OUT | 1 << COUNT,
                                        [SHAPE_RASTER] = 1 << IN | 1 << OUT | 1 << COUNT |
                                                         1 << HEIGHT | 1 << ROW_BYTES,
                                        [SHAPE_SINGLE] = 1 << OUT,
                                        [SHAPE_BATCH] = 1 << PARAMS | 1 << OUT | 1 << COUNT};
    unsigned lacking = xf_is_map(ir) ? 1 << IN | 1 << ROW_BYTES : 0;
    return (by_shape[ir->shape] & ~lacking) | (ir->param_numbers ? 1U << PARAMS : 0) |
           (ir->visible || ir->second_start ? 1U << EXTRA : 0);
}

static void add_attribute(Translator *t, const char *name, const char *value) {
    unsigned length = (unsigned)strlen(name);
    LLVMAttributeRef attribute =
        value
            ? LLVMCreateStringAttribute(t->context, name, length, value, (unsigned)strlen(value))
            : LLVMCreateEnumAttribute(t->context, LLVMGetEnumAttributeKindForName(name, length), 0);
    LLVMAddAttributeAtIndex(t->function, (LLVMAttributeIndex)LLVMAttributeFunctionIndex, attribute);
}

// Starts a function that has the arguments in `signature`, and gives the others as constants.
static void begin_function(Translator *t, const char *name, unsigned signature,
                           LLVMValueRef arguments[ARGUMENT_KINDS]) {
    LLVMTypeRef types[ARGUMENT_KINDS];
    unsigned count = 0;
    for (unsigned kind = 0; kind < ARGUMENT_KINDS; kind++)
        if (signature >> kind & 1)
            types[count++] = kind <= EXTRA ? t->pointer : t->size;
    LLVMTypeRef result = t->kernel->scalar->visible ? t->size : t->nothing;
    t->function = LLVMAddFunction(t->module, name, LLVMFunctionType(result, types, count, false));
    add_attribute(t, "nounwind", NULL);
    add_attribute(t, "min-legal-vector-width", "512");
    add_attribute(t, "prefer-vector-width", "512");

    count = 0;
    for (unsigned kind = 0; kind < ARGUMENT_KINDS; kind++) {
        if (signature >> kind & 1)
            arguments[kind] = LLVMGetParam(t->function, count++);
        else if (kind <= EXTRA)
            arguments[kind] = LLVMConstNull(t->pointer);
        else
            arguments[kind] = xf_llvm_size(t, kind == COUNT || kind == HEIGHT);
    }
    LLVMPositionBuilderAtEnd(t->builder, xf_llvm_block(t, "entry"));
}

static void translate_values(Translator *t, VectorRef first, VectorRef end) {
    for (VectorRef i = first; i < end; i++)
        t->values[i] = xf_llvm_value(t, &t->kernel->values.items[i]);
}

// A number that counts on from turn to turn.
typedef struct {
    LLVMValueRef start, now;
} Counter;

// A loop that is entered on one condition and repeated on another.
typedef struct {
    LLVMBasicBlockRef before, body, after;
    Counter index, kept;
} Loop;

static Loop begin_loop(Translator *t, LLVMValueRef enter, LLVMValueRef start) {
    Loop loop = {.before = LLVMGetInsertBlock(t->builder)};
    loop.body = xf_llvm_block(t, "loop");
    loop.after = xf_llvm_block(t, "after");
    LLVMBuildCondBr(t->builder, enter, loop.body, loop.after);
    LLVMPositionBuilderAtEnd(t->builder, loop.body);
    loop.index = (Counter){start, LLVMBuildPhi(t->builder, t->size, "index")};
    if (t->kept) {
        loop.kept = (Counter){t->kept, LLVMBuildPhi(t->builder, t->size, "kept")};
        t->kept = loop.kept.now;
    }
    return loop;
}

// Returns its value after the loop. `from` are the block before the loop, and the loop's last.
static LLVMValueRef end_counter(Translator *t, Counter counter, LLVMValueRef next,
                                LLVMBasicBlockRef from[2]) {
    LLVMValueRef values[] = {counter.start, next};
    LLVMValueRef reached = LLVMBuildPhi(t->builder, t->size, "reached");
    LLVMAddIncoming(counter.now, values, from, 2);
    LLVMAddIncoming(reached, values, from, 2);
    return reached;
}

// Returns the index that it stops at.
static LLVMValueRef end_loop(Translator *t, const Loop *loop, LLVMValueRef repeat,
                             LLVMValueRef next) {
    LLVMBasicBlockRef from[] = {loop->before, LLVMGetInsertBlock(t->builder)};
    LLVMBuildCondBr(t->builder, repeat, loop->body, loop->after);
    LLVMPositionBuilderAtEnd(t->builder, loop->after);
    if (t->kept)
        t->kept = end_counter(t, loop->kept, t->kept, from);
    return end_counter(t, loop->index, next, from);
}

static LLVMValueRef both(Translator *t, LLVMValueRef a, LLVMValueRef b) {
    return LLVMBuildAnd(t->builder, a, b, "");
}

static LLVMValueRef at_least(Translator *t, LLVMValueRef value, size_t least) {
    return LLVMBuildICmp(t->builder, LLVMIntUGE, value, xf_llvm_size(t, least), "");
}

static LLVMValueRef is_aligned(Translator *t, LLVMValueRef record) {
    LLVMValueRef address =
        LLVMBuildPtrToInt(t->builder, xf_llvm_address(t, &t->out, 0, record, 0), t->size, "");
    return LLVMBuildIsNull(
        t->builder,
        LLVMBuildAnd(t->builder, address, xf_llvm_size(t, t->kernel->alignment - 1), ""), "");
}

static LLVMValueRef may_enter(Translator *t, const VectorLoop *loop, LLVMValueRef done,
                              LLVMValueRef left) {
    LLVMValueRef enough =
        at_least(t, left, loop->threshold > loop->records ? loop->threshold : loop->records);
    switch (loop->kind) {
    case LOOP_ALIGNING: return both(t, enough, LLVMBuildNot(t->builder, is_aligned(t, done), ""));
    case LOOP_STREAMING: return both(t, enough, both(t, t->apart, is_aligned(t, done)));
    case LOOP_PLAIN: break;
    case LOOP_MASKED: return at_least(t, left, 1);
    }
    return at_least(t, left, loop->records);
}

// Takes records from `done` towards `count`, and returns where it stops.
static LLVMValueRef translate_loop(Translator *t, const VectorLoop *loop, LLVMValueRef done,
                                   LLVMValueRef count) {
    LLVMBuilderRef builder = t->builder;
    LLVMValueRef records = xf_llvm_size(t, loop->records);
    LLVMValueRef left = LLVMBuildSub(builder, count, done, "left");
    LLVMValueRef last_start =
        loop->kind == LOOP_ALIGNING
            ? LLVMBuildAdd(builder, done, xf_llvm_size(t, (MAX_LANES - 1) * loop->records), "")
            : LLVMBuildSub(builder, count, records, "");
    Loop turns = begin_loop(t, may_enter(t, loop, done, left), done);

    t->loop = loop->kind;
    t->first_record = turns.index.now;
    t->record_count = loop->kind == LOOP_MASKED ? left : records;
    if (loop->kind == LOOP_STREAMING)
        xf_llvm_fetch_ahead(t, loop->records);
    translate_values(t, loop->first, loop->end);

    LLVMValueRef next = LLVMBuildNUWAdd(builder, turns.index.now, t->record_count, "next");
    LLVMValueRef repeat = LLVMBuildICmp(builder, LLVMIntULE, next, last_start, "");
    if (loop->kind == LOOP_ALIGNING)
        repeat = both(t, repeat, LLVMBuildNot(builder, is_aligned(t, next), ""));
    if (loop->kind == LOOP_MASKED)
        repeat = LLVMConstNull(LLVMTypeOf(repeat));
    return end_loop(t, &turns, repeat, next);
}

static void fence_if_moved(Translator *t, LLVMValueRef start, LLVMValueRef done) {
    LLVMBasicBlockRef fence = xf_llvm_block(t, "fence");
    LLVMBasicBlockRef after = xf_llvm_block(t, "fenced");
    LLVMBuildCondBr(t->builder, LLVMBuildICmp(t->builder, LLVMIntNE, start, done, ""), fence,
                    after);
    LLVMPositionBuilderAtEnd(t->builder, fence);
    xf_llvm_intrinsic(t, "llvm.x86.sse.sfence", (Types){0}, (Values){0});
    LLVMBuildBr(t->builder, after);
    LLVMPositionBuilderAtEnd(t->builder, after);
}

static void translate_loops(Translator *t, LLVMValueRef done, LLVMValueRef count) {
    for (size_t i = 0; i < t->kernel->loops.count; i++) {
        const VectorLoop *loop = &t->kernel->loops.items[i];
        LLVMValueRef start = done;
        done = translate_loop(t, loop, start, count);
        if (loop->kind == LOOP_STREAMING)
            fence_if_moved(t, start, done);
    }
}

static void translate_rows(Translator *t, const LLVMValueRef arguments[ARGUMENT_KINDS]) {
    LLVMBuilderRef builder = t->builder;
    LLVMValueRef height = arguments[HEIGHT];
    Loop rows = begin_loop(t, LLVMBuildICmp(builder, LLVMIntULT, arguments[FIRST], height, ""),
                           arguments[FIRST]);
    t->row = rows.index.now;
    LLVMValueRef skipped = LLVMBuildMul(builder, t->row, arguments[ROW_BYTES], "");
    t->in.planes[0] = LLVMBuildGEP2(builder, t->byte, t->in.planes[0], &skipped, 1, "");
    LLVMValueRef pixels = LLVMBuildMul(builder, t->row, arguments[COUNT], "");
    for (size_t plane = 0; plane < MAX_PLANES && t->out.planes[plane]; plane++)
        t->out.planes[plane] = xf_llvm_address(t, &t->out, plane, pixels, 0);

    translate_loops(t, xf_llvm_size(t, 0), arguments[COUNT]);

    LLVMValueRef next = LLVMBuildNUWAdd(builder, t->row, xf_llvm_size(t, 1), "");
    end_loop(t, &rows, LLVMBuildICmp(builder, LLVMIntULT, next, height, ""), next);
}

static Records find_records(Translator *t, LLVMValueRef argument, size_t planes, size_t size) {
    Records records = {.planes = {argument}, .record_size = size};
    for (size_t i = 0; t->kernel->scalar->layout == LAYOUT_PLANAR && i < planes; i++) {
        LLVMValueRef index = xf_llvm_size(t, i);
        LLVMValueRef slot = LLVMBuildGEP2(
            t->builder, t->pointer, xf_llvm_pointer_to(t, argument, t->pointer), &index, 1, "");
        records.planes[i] = LLVMBuildLoad2(t->builder, t->pointer, slot, "plane");
    }
    return records;
}

static void finish(Translator *t) {
    if (t->kept)
        LLVMBuildRet(t->builder, t->kept);
    else
        LLVMBuildRetVoid(t->builder);
}

// With nothing to do, a caller may pass NULL for every pointer.
static void return_if_empty(Translator *t, LLVMValueRef count) {
    LLVMBasicBlockRef empty = xf_llvm_block(t, "empty");
    LLVMBasicBlockRef work = xf_llvm_block(t, "work");
    LLVMBuildCondBr(t->builder, LLVMBuildIsNull(t->builder, count, ""), empty, work);
    LLVMPositionBuilderAtEnd(t->builder, empty);
    finish(t);
    LLVMPositionBuilderAtEnd(t->builder, work);
}

static void define_work(Translator *t, const char *name, unsigned signature) {
    const VectorKernel *kernel = t->kernel;
    const KernelIr *ir = kernel->scalar;
    LLVMValueRef arguments[ARGUMENT_KINDS];
    begin_function(t, name, signature, arguments);
    t->kept = ir->visible ? xf_llvm_size(t, 0) : NULL;
    t->extra = arguments[EXTRA];
    return_if_empty(t, arguments[COUNT]);
    LLVMValueRef in = arguments[ir->shape == SHAPE_BATCH ? PARAMS : IN];
    t->params = arguments[PARAMS];
    t->apart = LLVMBuildICmp(t->builder, LLVMIntNE, in, arguments[OUT], "apart");
    t->in = find_records(t, in, ir->inputs.count, kernel->in_size);
    t->out = find_records(t, arguments[OUT], ir->stores.count, kernel->out_size);
    t->loop = LOOP_PLAIN;
    t->first_record = xf_llvm_size(t, 0);
    translate_values(t, 0, kernel->setup_end);
    if (ir->shape == SHAPE_RASTER)
        translate_rows(t, arguments);
    else
        translate_loops(t, arguments[FIRST], arguments[COUNT]);
    finish(t);
}

static void define_split(Translator *t, const JitRequest *request) {
    LLVMValueRef arguments[ARGUMENT_KINDS];
    begin_function(t, KERNEL_SYMBOL, generated_signature(t->kernel->scalar), arguments);
    LLVMValueRef kernel =
        LLVMConstIntToPtr(xf_llvm_size(t, (uintptr_t)request->kernel), t->pointer);
    xf_llvm_call(t, (MachineCode)request->split, t->nothing,
                 VALUES(arguments[PARAMS], arguments[IN], arguments[OUT], arguments[COUNT],
                        arguments[HEIGHT], arguments[ROW_BYTES], kernel));
    LLVMBuildRetVoid(t->builder);
}

bool xf_llvm_translate(LLVMModuleRef module, const JitRequest *request) {
    LLVMValueRef *values = calloc(request->code->values.count, sizeof(LLVMValueRef));
    if (!values)
        return false;
    LLVMContextRef context = LLVMGetModuleContext(module);
    Translator t = {.kernel = request->code,
                    .context = context,
                    .module = module,
                    .builder = LLVMCreateBuilderInContext(context),
                    .byte = LLVMInt8TypeInContext(context),
                    .int32 = LLVMInt32TypeInContext(context),
                    .size = LLVMIntTypeInContext(context, CHAR_BIT * sizeof(size_t)),
                    .pointer = LLVMPointerType(LLVMInt8TypeInContext(context), 0),
                    .nothing = LLVMVoidTypeInContext(context),
                    .values = values};
    if (request->split) {
        define_work(&t, PART_SYMBOL, PART_SIGNATURE);
        define_split(&t, request);
    } else {
        define_work(&t, KERNEL_SYMBOL, generated_signature(request->code->scalar));
    }
    LLVMDisposeBuilder(t.builder);
    free(values);
    return true;
}
