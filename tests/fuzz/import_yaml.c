// Fuzzes the YAML reader, and the formats that come in it.
#include "import.h"

FUZZ_FILES("first.yaml", "vins_cam0.yaml", "cam0/sensor.yaml")
