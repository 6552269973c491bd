// Fuzzes the OBJ reader.
#include "../apply/in_memory.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_point_file("input.obj", (PointOptions){.format = "obj"}, data, size);
    return 0;
}
