// Fuzzes the readers of raw records. The first bytes choose the layout too.
#include "../apply/in_memory.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const types[] = {"f32", "f64", "i8", "u16", "i32", "i64", "u64"};
    PointOptions options = {0};
    if (size >= 4)
        options = (PointOptions){.stride = data[0] % 64U,
                                 .visible = data[2] % 3 == 0,
                                 .offset = data[1] % 8U,
                                 .columns = data[2] % 2 ? "x,y,z,nx,ny,nz" : NULL,
                                 .type = types[data[3] % COUNT_OF(types)]};
    fuzz_point_file("input.bin", options.stride ? options : (PointOptions){0}, data, size);
    return 0;
}
