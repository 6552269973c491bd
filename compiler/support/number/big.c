#include "support/number/big.h"

Big xf_big(uint64_t value) {
    Big big = {0};
    for (; value; value >>= 32)
        big.limbs[big.count++] = (uint32_t)value;
    return big;
}

void xf_big_multiply_add(Big *big, uint32_t factor, uint32_t addend) {
    uint64_t carry = addend;
    for (int i = 0; i < big->count; i++) {
        carry += (uint64_t)big->limbs[i] * factor;
        big->limbs[i] = (uint32_t)carry;
        carry >>= 32;
    }
    if (carry)
        big->limbs[big->count++] = (uint32_t)carry;
}

void xf_big_multiply_by_power(Big *big, uint32_t base, int exponent) {
    while (exponent > 0) {
        uint32_t factor = 1;
        for (; exponent > 0 && factor <= UINT32_MAX / base; exponent--)
            factor *= base;
        xf_big_multiply_add(big, factor, 0);
    }
}

void xf_big_divide(Big *big, uint32_t divisor) {
    uint64_t rest = 0;
    for (int i = big->count - 1; i >= 0; i--) {
        rest = rest << 32 | big->limbs[i];
        big->limbs[i] = (uint32_t)(rest / divisor);
        rest %= divisor;
    }
    while (big->count > 0 && big->limbs[big->count - 1] == 0)
        big->count--;
}

int xf_compare_exactly(Big decimal, int tens, Big binary, int twos) {
    xf_big_multiply_by_power(&decimal, 5, tens);
    xf_big_multiply_by_power(&binary, 5, -tens);
    xf_big_multiply_by_power(&decimal, 2, tens - twos);
    xf_big_multiply_by_power(&binary, 2, twos - tens);
    for (int i = BIG_LIMBS - 1; i >= 0; i--)
        if (decimal.limbs[i] != binary.limbs[i])
            return decimal.limbs[i] < binary.limbs[i] ? -1 : 1;
    return 0;
}
