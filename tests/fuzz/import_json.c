// Fuzzes the JSON reader, and the formats that come in it.
#include "import.h"

FUZZ_FILES("calibrated_sensor.json", "sensor.json")
