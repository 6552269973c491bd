// Fuzzes the PLY reader.
#include "../apply/in_memory.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_point_file("input.ply", (PointOptions){.format = "ply"}, data, size);
    return 0;
}
