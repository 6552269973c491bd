// Fuzzes the reader of lines, and KITTI's, ROS's and COLMAP's formats in them.
#include "import.h"

FUZZ_FILES("images.txt", "cameras.txt", "rigs.txt", "frames.txt")
