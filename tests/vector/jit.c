// LLVM must take the vector IR for every instruction set of this architecture, also those that this
// processor lacks. The code is only compiled here; tests/kernels runs it.
#include "back/jit/loader.h"
#include "pipeline.h"
#include "support/suite.h"

#ifdef __aarch64__
static const VectorIsa isas[] = {VECTOR_SIMD128};
#else
static const VectorIsa isas[] = {VECTOR_AVX2, VECTOR_AVX512};
#endif

static const char kernels[] =
    "param a : rad\n"
    "frame world : ros\n"
    "frame moving : ros in world { scale (1, 2, 3); rotate a about z }\n"
    "frame eye : opencv in world { yaw left atan2(a, 1 rad) }\n"
    "frame image : opencv_image size (640, 480)\n"
    "transform eye -> image { pinhole (fx: 700, fy: 700, cx: 320, cy: 240) }\n"
    "kernel packed : moving -> world { points }\n"
    "kernel unit : moving -> world { normals }\n"
    "kernel wide_unit : moving -> world { normals; type f32 to f64 }\n"
    "kernel planar : moving -> world { points; layout planar; threads }\n"
    "kernel sparse : moving -> world { stride 100; points at 3 }\n"
    "kernel cloud : image -> world { depth_image u16 }\n"
    "kernel seen : world -> image { stride 18 to 14; points; copy 2 at 16 to 12; visible }\n"
    "kernel wide_seen : world -> image { points; visible; type f64 }\n"
    "kernel batch : eye -> world { poses xyzw }\n";

static void compile_for(const JitModule *module, const KernelIr *ir, VectorIsa isa, bool *masks) {
    const VectorKernel *code = xf_vectorise(test_arena(), ir, isa);
    JitResult result = {0};
    module->compile(&(JitRequest){.code = code, .features = xf_vector_isa(isa)->features}, &result);
    if (CHECK(result.engine, "%s for %s: %s", ir->name, xf_vector_isa(isa)->name, result.problem))
        module->release(result.engine);
    *masks |= code->loops.items[code->loops.count - 1].kind == LOOP_MASKED;
}

static void every_instruction_set_compiles(void) {
#if !defined(__x86_64__) && !defined(__aarch64__)
    test_skip("this architecture has no vector code");
    return;
#endif
    Program *program = xf_load_text(test_arena(), "test.xf", kernels, sizeof kernels - 1);
    const JitModule *module = xf_load_jit(&program->diagnostics);
    CU_ASSERT_FATAL(module && program->diagnostics.error_count == 0);
    for (size_t i = 0; i < COUNT_OF(isas); i++) {
        bool masks = false;
        for (size_t k = 0; k < program->kernels.count; k++)
            compile_for(module,
                        xf_lower_declared(program, test_arena(), program->kernels.items[k])->ir,
                        isas[i], &masks);
        CU_ASSERT_EQUAL(masks, isas[i] == VECTOR_AVX512);
    }
}

SUITE(TEST(every_instruction_set_compiles));
