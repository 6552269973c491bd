// Fuzzes the XML reader, and OpenCV's formats in it.
#include "import.h"

FUZZ_FILES("intrinsics.xml", "extrinsics.xml")
