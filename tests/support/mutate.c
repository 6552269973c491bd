// A libFuzzer mutator for text. Half the time it swaps a number for one at an edge, which leaves
// the text well-formed, so that the input gets past the parser to the arithmetic.
#include <ctype.h>
#include <stdint.h>
#include <string.h>

#include "support/arena.h"
#include "support/random.h"

size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t capacity);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t capacity, unsigned seed);

static const char *const edges[] = {
    "0",
    "-0",
    "1",
    "-1",
    "2",
    "3",
    "0.5",
    "90",
    "180",
    "1.0000001",
    "3.141592653589793",
    "255",
    "256",
    "65536",
    "2147483648",
    "4294967295",
    "18446744073709551616",
    "1e-9",
    "1e9",
    "1e-39",
    "1e39",
    "1e-160",
    "1e160",
    "5e-324",
    "1.7e308",
};

static bool is_in_word(uint8_t byte) {
    return isalnum(byte) || byte == '_' || byte == '.';
}

static bool starts_number(const uint8_t *bytes, size_t at) {
    return isdigit(bytes[at]) && (at == 0 || !is_in_word(bytes[at - 1]));
}

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t capacity, unsigned seed) {
    Random random = {seed};
    if (xf_random_below(&random, 2))
        return LLVMFuzzerMutate(bytes, size, capacity);

    size_t start = size;
    for (size_t at = 0, seen = 0; at < size; at++)
        if (starts_number(bytes, at) && xf_random_below(&random, ++seen) == 0)
            start = at;
    size_t end = start;
    while (end < size && is_in_word(bytes[end]))
        end++;

    const char *edge = edges[xf_random_below(&random, COUNT_OF(edges))];
    size_t length = strlen(edge);
    size_t new_size = start + length + (size - end);
    if (start == size || new_size > capacity)
        return LLVMFuzzerMutate(bytes, size, capacity);
    memmove(bytes + start + length, bytes + end, size - end);
    memcpy(bytes + start, edge, length); // NOLINT(bugprone-not-null-terminated-result): no string
    return new_size;
}
