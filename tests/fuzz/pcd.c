// Fuzzes the PCD reader.
#include "../apply/in_memory.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_point_file("input.pcd", (PointOptions){.format = "pcd"}, data, size);
    return 0;
}
