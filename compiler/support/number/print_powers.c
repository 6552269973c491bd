// A program that the build runs: it prints the table that powers.h declares, as C.
#include <inttypes.h>
#include <stdio.h>

#include "support/number/big.h"
#include "support/number/powers.h"

// 10^exponent times the power of two that leaves 128 bits before the point.
static Big leading_bits(int exponent) {
    int twos = 127 - xf_log2_of_power(exponent);
    Big big = xf_big(1);
    xf_big_multiply_by_power(&big, 10, exponent);
    xf_big_multiply_by_power(&big, 2, twos);
    for (int i = exponent; i < 0; i++)
        xf_big_divide(&big, 10);
    for (int i = twos; i < 0; i++)
        xf_big_divide(&big, 2);
    return big;
}

int main(void) {
    printf("#include \"support/number/powers.h\"\n\nconst Wide xf_powers_of_ten[] = {\n");
    for (int exponent = SMALLEST_POWER; exponent <= LARGEST_POWER; exponent++) {
        Big big = leading_bits(exponent);
        if (big.count != 4 || big.limbs[3] >> 31 != 1)
            return 1;
        printf("    {0x%08" PRIx32 "%08" PRIx32 ", 0x%08" PRIx32 "%08" PRIx32 "}, // 1e%d\n",
               big.limbs[3], big.limbs[2], big.limbs[1], big.limbs[0], exponent);
    }
    printf("};\n");
    return fflush(stdout) != 0;
}
