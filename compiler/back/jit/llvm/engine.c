// The module's entry: from the vector IR to an object file, and from that to code in memory.
//
// The vector IR is already what the machine should do, so only LLVM's code generator runs. Each
// kernel has an LLJIT of its own, which shares nothing with another thread's and takes the code
// with it when it goes. It is handed an object, so it keeps no compiler alive meanwhile.
#include "back/jit/llvm/translator.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include <llvm-c/Analysis.h>
#include <llvm-c/LLJIT.h>
#include <llvm-c/Target.h>
#include <llvm-c/TargetMachine.h>

// Optimising takes worse than linear time. A batch of a hundred joints has about this many values,
// and takes two seconds; one of four hundred takes less than that unoptimised.
enum { MOST_VALUES_TO_OPTIMISE = 8000 };

// Keeps the first problem, which is the cause of any others.
static bool fail(JitResult *result, const char *problem) {
    if (!result->problem[0])
        (void)snprintf(result->problem, sizeof result->problem, "%s", problem);
    return false;
}

// Takes the outcome of an LLVM function that gives its failure as a message.
static bool succeeded(JitResult *result, LLVMBool failed, char **message) {
    if (failed)
        fail(result, *message);
    LLVMDisposeMessage(*message);
    *message = NULL;
    return !failed;
}

static bool no_error(JitResult *result, LLVMErrorRef error) {
    if (!error)
        return true;
    char *message = LLVMGetErrorMessage(error);
    fail(result, message);
    LLVMDisposeErrorMessage(message);
    return false;
}

// Without these two, LLVM would print, and the first would exit.
static void on_diagnostic(LLVMDiagnosticInfoRef diagnostic, void *result) {
    char *message = LLVMGetDiagInfoDescription(diagnostic);
    succeeded(result, LLVMGetDiagInfoSeverity(diagnostic) == LLVMDSError, &message);
}

static void on_session_error(void *result, LLVMErrorRef error) {
    if (result)
        no_error(result, error);
    else
        LLVMConsumeError(error);
}

static void initialise_llvm(void) {
    LLVMInitializeNativeTarget();
    LLVMInitializeNativeAsmPrinter();
}

// From "avx2,fma" to "+avx2,+fma".
static void spell_features(const char *features, char *out, size_t size) {
    size_t length = 0;
    out[0] = '\0';
    while (features && *features && length < size) {
        int word = (int)strcspn(features, ",");
        length += (size_t)snprintf(out + length, size - length, "%s+%.*s", length ? "," : "", word,
                                   features);
        features += word + (features[word] == ',');
    }
}

// The features are those that the runtime found, and not LLVM's own reading of the processor: an
// LLVM that is older than it does not know it, and XFOLD_ISA may ask for less.
static LLVMTargetMachineRef new_machine(const char *triple, const JitRequest *request,
                                        JitResult *result) {
    LLVMTargetRef target = NULL;
    char *message = NULL;
    if (!succeeded(result, LLVMGetTargetFromTriple(triple, &target, &message), &message))
        return NULL;
    char spelt[256];
    spell_features(request->features, spelt, sizeof spelt);
    LLVMCodeGenOptLevel effort = request->code->values.count > MOST_VALUES_TO_OPTIMISE
                                     ? LLVMCodeGenLevelNone
                                     : LLVMCodeGenLevelDefault;
    // LLVM maps the code and its constants separately, and a host's large buffer may come between
    // them. The small code model would then wrap round in silence.
    return LLVMCreateTargetMachine(target, triple, "", spelt, effort, LLVMRelocDefault,
                                   LLVMCodeModelJITDefault);
}

static LLVMMemoryBufferRef compile_object(LLVMOrcLLJITRef engine, const JitRequest *request,
                                          JitResult *result) {
    const char *triple = LLVMOrcLLJITGetTripleString(engine);
    LLVMTargetMachineRef machine = new_machine(triple, request, result);
    if (!machine)
        return NULL;
    LLVMContextRef context = LLVMContextCreate();
    LLVMContextSetDiagnosticHandler(context, on_diagnostic, result);
    LLVMModuleRef module = LLVMModuleCreateWithNameInContext("xfold", context);
    LLVMSetTarget(module, triple);

    LLVMMemoryBufferRef object = NULL;
    char *message = NULL;
    if ((xf_llvm_translate(module, request) || fail(result, "out of memory")) &&
        succeeded(result, LLVMVerifyModule(module, LLVMReturnStatusAction, &message), &message))
        succeeded(
            result,
            LLVMTargetMachineEmitToMemoryBuffer(machine, module, LLVMObjectFile, &message, &object),
            &message);
    LLVMDisposeModule(module);
    LLVMContextDispose(context);
    LLVMDisposeTargetMachine(machine);
    return object;
}

static MachineCode look_up(LLVMOrcLLJITRef engine, const char *name, JitResult *result) {
    LLVMOrcExecutorAddress address = 0;
    no_error(result, LLVMOrcLLJITLookup(engine, &address, name));
    return (MachineCode)(uintptr_t)address; // NOLINT(performance-no-int-to-ptr): so it is given
}

static void release(void *engine) {
    LLVMConsumeError(LLVMOrcDisposeLLJIT(engine));
}

static void compile(const JitRequest *request, JitResult *result) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, initialise_llvm);

    LLVMOrcLLJITRef engine = NULL;
    if (!no_error(result, LLVMOrcCreateLLJIT(&engine, NULL)))
        return;
    LLVMOrcExecutionSessionRef session = LLVMOrcLLJITGetExecutionSession(engine);
    LLVMOrcExecutionSessionSetErrorReporter(session, on_session_error, result);
    LLVMMemoryBufferRef object = compile_object(engine, request, result);
    if (object && no_error(result, LLVMOrcLLJITAddObjectFile(
                                       engine, LLVMOrcLLJITGetMainJITDylib(engine), object))) {
        result->function = look_up(engine, KERNEL_SYMBOL, result);
        if (request->split)
            result->part = (JitPart *)look_up(engine, PART_SYMBOL, result);
    }
    LLVMOrcExecutionSessionSetErrorReporter(session, on_session_error, NULL);
    if (result->function && !result->problem[0])
        result->engine = engine;
    else
        release(engine);
}

const JitModule xfold_jit_module = {JIT_SHARED_SIZE, compile, release};
