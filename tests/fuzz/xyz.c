// Fuzzes the xyz reader, and telling a format by its content.
#include "../apply/in_memory.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const PointOptions choices[] = {
        {0},
        {.columns = "_,z,y,x", .decimal = ','},
        {.columns = "a,b,c", .precision = 3},
        {.columns = "1,2,3,6,5,4", .delimiter = '\t', .skip = 1}};
    fuzz_point_file("-", choices[size % COUNT_OF(choices)], data, size);
    return 0;
}
