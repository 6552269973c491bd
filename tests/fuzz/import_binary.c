// Fuzzes the readers of GLB and of COLMAP's binary files.
#include "import.h"

FUZZ_FILES("images.bin", "cameras.bin", "rigs.bin", "frames.bin")
