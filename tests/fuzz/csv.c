// Fuzzes the CSV reader.
#include "../apply/in_memory.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    PointOptions options = {
        .format = "csv", .body = size % 2 ? "a,b" : NULL, .visible = size % 5 == 0};
    fuzz_point_file("input.csv", options, data, size);
    return 0;
}
