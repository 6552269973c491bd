// Loads and stores: whole, in pieces, masked, or past the cache.
#include "back/jit/llvm/translator.h"

#include <string.h>

#include <llvm/Config/llvm-config.h>

// A call of memcpy spills every vector register, which only a longer copy repays.
enum { LARGEST_INLINE_COPY = 1024, LARGEST_PIECE = 32 };

// Up to LLVM 21, a masked load or store has its alignment as an operand. Since then it is an
// attribute of the pointer, and 1 without that.
#if LLVM_VERSION_MAJOR < 22
#define UNALIGNED(t, address) address, xf_llvm_int32(t, 1)
#else
#define UNALIGNED(t, address) address
#endif

static LLVMValueRef add_bytes(Translator *t, LLVMValueRef address, LLVMValueRef bytes) {
    return LLVMBuildGEP2(t->builder, t->byte, address, &bytes, 1, "");
}

static LLVMValueRef bytes_in(Translator *t, const Records *records, LLVMValueRef count) {
    return LLVMBuildMul(t->builder, count, xf_llvm_size(t, records->record_size), "");
}

LLVMValueRef xf_llvm_address(Translator *t, const Records *records, size_t plane,
                             LLVMValueRef index, size_t offset) {
    LLVMValueRef record = add_bytes(t, records->planes[plane], bytes_in(t, records, index));
    return offset ? add_bytes(t, record, xf_llvm_size(t, offset)) : record;
}

static LLVMValueRef first_output(const Translator *t) {
    return t->kept ? t->kept : t->first_record;
}

static LLVMValueRef piece_address(Translator *t, const Records *records, const VectorValue *value,
                                  unsigned piece) {
    const VectorAccess *access = &value->access;
    LLVMValueRef record = value->op == VECTOR_STORE ? first_output(t) : t->first_record;
    LLVMValueRef address =
        xf_llvm_address(t, records, access->plane, record, access->offset + piece * access->step);
    size_t second = t->kernel->scalar->second_start;
    if (second && access->offset >= second)
        address = add_bytes(t, t->extra, xf_llvm_size(t, access->offset - second));
    return xf_llvm_pointer_to(t, address,
                              xf_llvm_type(t, value->type, value->lanes / access->pieces));
}

static LLVMValueRef load_unaligned(Translator *t, LLVMTypeRef type, LLVMValueRef address) {
    LLVMValueRef load = LLVMBuildLoad2(t->builder, type, address, "");
    LLVMSetAlignment(load, 1);
    return load;
}

void xf_llvm_store_unaligned(Translator *t, LLVMValueRef value, LLVMValueRef address) {
    LLVMSetAlignment(
        LLVMBuildStore(t->builder, value, xf_llvm_pointer_to(t, address, LLVMTypeOf(value))), 1);
}

LLVMValueRef xf_llvm_param(Translator *t, const VectorValue *value) {
    LLVMTypeRef type = xf_llvm_type(t, value->type, 1);
    LLVMValueRef address =
        add_bytes(t, t->params, xf_llvm_size(t, (size_t)value->index * xf_llvm_bytes(value->type)));
    return load_unaligned(t, type, xf_llvm_pointer_to(t, address, type));
}

// The lanes that start before the end of the last record.
static LLVMValueRef lanes_in_range(Translator *t, const Records *records,
                                   const VectorValue *value) {
    LLVMValueRef starts[MAX_LANES];
    for (size_t i = 0; i < value->lanes; i++)
        starts[i] = xf_llvm_int32(t, value->access.offset + i * xf_llvm_bytes(value->type));
    LLVMValueRef end =
        LLVMBuildIntCast2(t->builder, bytes_in(t, records, t->record_count), t->int32, false, "");
    return LLVMBuildICmp(t->builder, LLVMIntSLT, LLVMConstVector(starts, value->lanes),
                         xf_llvm_splat(t, end, value->lanes), "");
}

static LLVMValueRef load_masked(Translator *t, const VectorValue *value) {
    LLVMTypeRef type = xf_llvm_type(t, value->type, value->lanes);
    LLVMValueRef address = piece_address(t, &t->in, value, 0);
    LLVMValueRef filler =
        value->type == TYPE_U16
            ? LLVMConstNull(type)
            : xf_llvm_splat(t, LLVMConstReal(xf_llvm_type(t, value->type, 1), MASKED_FILLER),
                            value->lanes);
    return xf_llvm_intrinsic(
        t, "llvm.masked.load", TYPES(type, LLVMTypeOf(address)),
        VALUES(UNALIGNED(t, address), lanes_in_range(t, &t->in, value), filler));
}

static const int ascending[MAX_LANES] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

LLVMValueRef xf_llvm_load(Translator *t, const VectorValue *value) {
    if (t->loop == LOOP_MASKED)
        return load_masked(t, value);
    unsigned count = value->access.pieces;
    unsigned lanes = value->lanes / count;
    LLVMValueRef pieces[MAX_LANES] = {0};
    for (unsigned i = 0; i < count; i++)
        pieces[i] = load_unaligned(t, xf_llvm_type(t, value->type, lanes),
                                   piece_address(t, &t->in, value, i));
    if (lanes == 1 && count > 1) {
        LLVMValueRef vector = LLVMGetUndef(xf_llvm_type(t, value->type, count));
        for (unsigned i = 0; i < count; i++)
            vector = LLVMBuildInsertElement(t->builder, vector, pieces[i], xf_llvm_int32(t, i), "");
        return vector;
    }
    for (; count > 1; count /= 2, lanes *= 2)
        for (size_t i = 0; i < count / 2; i++)
            pieces[i] = xf_llvm_shuffle(t, pieces[2 * i], pieces[2 * i + 1], ascending, 2 * lanes);
    return pieces[0];
}

static LLVMValueRef piece_of(Translator *t, const VectorValue *store, size_t piece) {
    LLVMValueRef whole = t->values[store->operands[0]];
    unsigned lanes = store->lanes / store->access.pieces;
    if (store->access.pieces == 1)
        return whole;
    if (lanes == 1)
        return LLVMBuildExtractElement(t->builder, whole, xf_llvm_int32(t, piece), "");
    return xf_llvm_shuffle(t, whole, whole, ascending + piece * lanes, lanes);
}

static void bypass_cache(Translator *t, LLVMValueRef store, unsigned bytes) {
    static const char kind[] = "nontemporal";
    LLVMMetadataRef one = LLVMValueAsMetadata(xf_llvm_int32(t, 1));
    LLVMSetAlignment(store, bytes);
    LLVMSetMetadata(store, LLVMGetMDKindIDInContext(t->context, kind, sizeof kind - 1),
                    LLVMMetadataAsValue(t->context, LLVMMDNodeInContext2(t->context, &one, 1)));
}

void xf_llvm_fetch_ahead(Translator *t, size_t records) {
    enum { FOR_READING = 0, SECOND_LEVEL = 2, DATA = 1 };
    for (size_t at = 0; at < records * t->in.record_size; at += CACHE_LINE) {
        LLVMValueRef address = xf_llvm_address(t, &t->in, 0, t->first_record, FETCH_DISTANCE + at);
        xf_llvm_intrinsic(t, "llvm.prefetch", TYPES(LLVMTypeOf(address)),
                          VALUES(address, xf_llvm_int32(t, FOR_READING),
                                 xf_llvm_int32(t, SECOND_LEVEL), xf_llvm_int32(t, DATA)));
    }
}

void xf_llvm_store(Translator *t, const VectorValue *value) {
    for (unsigned i = 0; i < value->access.pieces; i++) {
        LLVMValueRef piece = piece_of(t, value, i);
        LLVMValueRef address = piece_address(t, &t->out, value, i);
        if (t->loop == LOOP_MASKED) {
            xf_llvm_intrinsic(
                t, "llvm.masked.store", TYPES(LLVMTypeOf(piece), LLVMTypeOf(address)),
                VALUES(piece, UNALIGNED(t, address), lanes_in_range(t, &t->out, value)));
            continue;
        }
        LLVMValueRef store = LLVMBuildStore(t->builder, piece, address);
        LLVMSetAlignment(store, 1);
        if (t->loop == LOOP_STREAMING)
            bypass_cache(t, store,
                         value->lanes / value->access.pieces * xf_llvm_bytes(value->type));
    }
}

// Bytes that have been loaded, and the offsets that they go to. Each copy adds at most two pieces
// beyond its share of the largest.
typedef struct {
    size_t count;
    struct {
        LLVMValueRef bytes;
        size_t place;
    } pieces[COPY_LIMIT / LARGEST_PIECE + 2 * FIELD_LIMIT + 2];
} Held;

// A piece at a time. The last one overlaps the one before, if it must.
static void hold(Translator *t, Held *held, LLVMValueRef from, IrCopy copy) {
    size_t piece = LARGEST_PIECE;
    while (piece > copy.size)
        piece /= 2;
    LLVMTypeRef type = piece <= 8 ? LLVMIntTypeInContext(t->context, 8 * (unsigned)piece)
                                  : LLVMVectorType(t->byte, (unsigned)piece);
    for (size_t done = 0; done < copy.size; done += piece) {
        size_t at = done + piece <= copy.size ? done : copy.size - piece;
        LLVMValueRef address = add_bytes(t, from, xf_llvm_size(t, copy.from + at));
        held->pieces[held->count].bytes =
            load_unaligned(t, type, xf_llvm_pointer_to(t, address, type));
        held->pieces[held->count++].place = copy.to + at;
    }
}

static void copy_in_line(Translator *t, LLVMValueRef to, LLVMValueRef from, const IrCopy *copies,
                         size_t count) {
    Held held = {0};
    for (size_t i = 0; i < count; i++)
        hold(t, &held, from, copies[i]);
    for (size_t i = 0; i < held.count; i++)
        xf_llvm_store_unaligned(t, held.pieces[i].bytes,
                                add_bytes(t, to, xf_llvm_size(t, held.pieces[i].place)));
}

void xf_llvm_copy_parts(Translator *t, const VectorValue *value) {
    const KernelIr *ir = t->kernel->scalar;
    LLVMValueRef one = xf_llvm_size(t, 1);
    LLVMValueRef signs = ir->visible ? xf_llvm_signs(t, value->operands[0]) : NULL;
    LLVMValueRef place = first_output(t);
    for (size_t i = 0; i < LLVMConstIntGetZExtValue(t->record_count); i++) {
        copy_in_line(t, xf_llvm_address(t, &t->out, 0, place, 0),
                     xf_llvm_address(t, &t->in, 0, t->first_record, i * t->in.record_size),
                     ir->copies.items, ir->copies.count);
        LLVMValueRef seen = signs ? LLVMBuildLShr(t->builder, signs, xf_llvm_size(t, i), "") : one;
        place = LLVMBuildAdd(t->builder, place, LLVMBuildAnd(t->builder, seen, one, ""), "");
    }
}

void xf_llvm_copy(Translator *t) {
    LLVMBasicBlockRef copy = xf_llvm_block(t, "copy");
    LLVMBasicBlockRef copied = xf_llvm_block(t, "copied");
    LLVMBuildCondBr(t->builder, t->apart, copy, copied);
    LLVMPositionBuilderAtEnd(t->builder, copy);
    LLVMValueRef to = xf_llvm_address(t, &t->out, 0, t->first_record, 0);
    LLVMValueRef from = xf_llvm_address(t, &t->in, 0, t->first_record, 0);
    LLVMValueRef bytes = bytes_in(t, &t->in, t->record_count);
    if (LLVMIsAConstantInt(bytes) && LLVMConstIntGetZExtValue(bytes) <= LARGEST_INLINE_COPY)
        copy_in_line(t, to, from, &(IrCopy){.size = (size_t)LLVMConstIntGetZExtValue(bytes)}, 1);
    else
        xf_llvm_call(t, (MachineCode)memcpy, t->pointer, VALUES(to, from, bytes));
    LLVMBuildBr(t->builder, copied);
    LLVMPositionBuilderAtEnd(t->builder, copied);
}
