// The vector IR: a kernel as loops of straight-line code for one instruction set.
//
// Every choice is made by the time it exists, so the C printer and the JIT only translate it, one
// value at a time. A kernel runs its set-up, then each loop in turn, each taking records from where
// the last one stopped. A raster runs the loops once for each row, with `width` records; a single
// matrix or pose is one record. Whichever loop takes a record, it gets the same bits, apart from
// the sign and payload of a NaN, so nothing may be fused or reordered in translation.
#pragma once

#include "middle/lower/ir.h"

// SIMD128 is one body for NEON, SSE2 and WebAssembly, which differ in a few spellings.
typedef enum { VECTOR_AVX2, VECTOR_AVX512, VECTOR_SIMD128, VECTOR_ISA_COUNT } VectorIsa;

typedef struct {
    const char *name;     // "avx2"
    const char *features; // as a target attribute takes them, "avx2,fma"; NULL if it needs none
    unsigned bytes;       // in a register
} VectorIsaFacts;

const VectorIsaFacts *xf_vector_isa(VectorIsa isa);

enum { MAX_LANES = 16, ANY_LANE = -1 };

typedef uint32_t VectorRef; // an index into VectorKernel.values

// Operands are a, b, c and d. Unless it says otherwise, an operation works lane by lane, and its
// operands have its own type and lanes. One lane is a plain scalar.
typedef enum {
    VECTOR_CONSTANT, // `constants`, one for each lane
    VECTOR_PARAM,    // scalar: number `index` of the params struct; never in a batch, which loads
    VECTOR_COLUMN,   // scalar: in a raster, the column of this turn's first record, and its row
    VECTOR_ROW,

    VECTOR_LOAD,  // from `access` in the input, which in a batch is the array of params
    VECTOR_STORE, // a, to `access` in the output; it follows all the loads of its turn
    VECTOR_COPY,  // no value: unless in == out, copies all the bytes of this turn's records
    // No value: does the kernel's copies, record by record. With `visible`, the output moves on
    // only past the records whose verdict in a is negative; otherwise a means nothing.
    VECTOR_COPY_PARTS,
    // No value, and last in its turn: the output moves on by as many records as a has negative
    // lanes. Unless `indices` is NULL, all the lanes of b first go there, as whole numbers, with
    // the index of the turn's first record added.
    VECTOR_KEEP,

    VECTOR_SPLAT,   // the scalar a, in every lane
    VECTOR_EXTRACT, // scalar: lane `index` of the vector a
    VECTOR_SHUFFLE, // lane i is lane picks[i] of a followed by b, or anything for ANY_LANE
    VECTOR_CONVERT, // a, from another type: an integer to either float, or one float to the other

    VECTOR_NEG,
    VECTOR_ADD,
    VECTOR_SUB,
    VECTOR_MUL,
    VECTOR_FMA, // a * b + c, fused everywhere but on SSE2 and WebAssembly, and never there
    VECTOR_DIV,
    VECTOR_SQRT,
    VECTOR_SELECT, // a < b ? c : d
    VECTOR_ATAN2,  // the C library's, of y = a and x = b; only in the JIT's scalar code

    // These are never scalar.
    VECTOR_AND, // on the bits
    VECTOR_XOR,
    VECTOR_SHIFT_LEFT,     // the bits of a, by `index`
    VECTOR_SELECT_BY_SIGN, // a's sign bit is set ? b : c
    VECTOR_COMPRESS,       // the lanes of a where b is negative, in order, and then any of a's
    VECTOR_RSQRT_ESTIMATE, // a whole register: vrsqrt14ps or pd on AVX-512, vrsqrtps on AVX2
    VECTOR_MEND_SIN,       // |a| > `index` ? the C library's sin(a) : b. That is rare, so test
    VECTOR_MEND_COS,       // all the lanes at once, and branch
    VECTOR_OP_COUNT
} VectorOp;

// Where a vector lies in memory, at any alignment. It is cut into equal pieces (1 piece, pieces of
// 16 bytes, or one for each lane), and piece k is `offset + k * step` bytes after the start of this
// turn's first record. A store writes its pieces in order.
typedef struct {
    size_t plane; // 0 unless the layout is planar
    size_t offset, step;
    unsigned pieces;
} VectorAccess;

typedef struct {
    VectorOp op;
    NumberType type; // a store has the type and lanes of what it stores
    unsigned lanes;
    VectorRef operands[4];
    uint32_t index;
    VectorAccess access;
    int picks[MAX_LANES];
    double constants[MAX_LANES];
} VectorValue;

int xf_vector_operand_count(VectorOp op);

// If every lane of the shuffle stays where it is, a bit for each one that b supplies; otherwise 0.
// On AVX-512, LLVM makes such a blend a much slower shuffle unless its mask is hidden from it.
static inline unsigned xf_blend_mask(const VectorValue *shuffle) {
    unsigned mask = 0;
    for (unsigned i = 0; i < shuffle->lanes; i++) {
        if (shuffle->picks[i] == (int)(shuffle->lanes + i))
            mask |= 1U << i;
        else if (shuffle->picks[i] != (int)i)
            return 0;
    }
    return mask;
}

// AVX2 and NEON compress with a shuffle that they look up by the verdicts' sign bits. It has a byte
// for each unit that the instruction moves: 8 of four bytes for vpermps, and 16 of one for tbl.
static inline unsigned xf_packing_units(VectorIsa isa) {
    return isa == VECTOR_SIMD128 ? 16 : 8;
}

// Word `index` of that table, which is of little-endian words of eight bytes.
static inline uint64_t xf_packing_word(VectorIsa isa, unsigned lanes, unsigned index) {
    unsigned units = xf_packing_units(isa);
    unsigned signs = index / (units / 8);
    uint64_t words[2] = {0};
    for (unsigned unit = 0, taken = 0; unit < units; unit++)
        if (signs >> (unit * lanes / units) & 1) {
            words[taken / 8] |= (uint64_t)unit << 8 * (taken % 8);
            taken++;
        }
    return words[index % (units / 8)];
}

// Zeros would often be divided by, and a program that traps on that would stop for no reason.
#define MASKED_FILLER 0.6181640625

// In bytes. The processor's own prefetching stops at the end of each page.
enum { CACHE_LINE = 64, FETCH_DISTANCE = 4096 };

// "Aligned" is said of the next record's output, and means to VectorKernel.alignment. The first two
// kinds are skipped unless `threshold` records remain, and never have a planar layout.
typedef enum {
    // Turns until aligned, but at most MAX_LANES times; `threshold` records are enough for that.
    LOOP_ALIGNING,
    // Skipped unless aligned and in != out. A plain loop whose stores are all aligned to the size
    // of their pieces and bypass the cache (non-temporal), then a store fence. Each turn prefetches
    // as many bytes as it reads, FETCH_DISTANCE ahead, to the second level of cache. Only on x86.
    LOOP_STREAMING,
    // Turns while `records` remain.
    LOOP_PLAIN,
    // One last turn, if any records remain. Its loads and stores have one piece, and leave out
    // the lanes that lie beyond the last record, which load as MASKED_FILLER (0 in a u16).
    // Only on AVX-512.
    LOOP_MASKED,
} LoopKind;

typedef struct {
    LoopKind kind;
    size_t records; // in each turn
    size_t threshold;
    VectorRef first, end; // its body, which uses only itself and the set-up; loops may share one
    const char *method;   // for a comment: "transposed, so that each lane holds a record"
} VectorLoop;

typedef struct {
    const KernelIr *scalar; // for the shape, the layout, the copies and the signature
    VectorIsa isa;
    size_t in_size, out_size; // bytes from one record to the next, in the input and the output
    size_t alignment;
    LIST(VectorValue) values; // operands first, then their users; nothing dead
    VectorRef setup_end;      // the values before it run once for each call
    LIST(VectorLoop) loops;
} VectorKernel;

// Takes any kernel. The result lives in `arena`, and refers to `scalar`.
const VectorKernel *xf_vectorise(Arena *arena, const KernelIr *scalar, VectorIsa isa);

bool xf_has_vector_op(const VectorKernel *kernel, VectorOp op);

// A listing for people, a line for each value.
void xf_put_vector_ir(Text *text, const VectorKernel *kernel);
