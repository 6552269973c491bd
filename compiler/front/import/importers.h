// The formats. Each is a function that knows it, and one that declares what it holds.
#pragma once

#include "front/import/import.h"

// In the order in which they are tried, up to a row with no name.
extern const Importer xf_importers[];

bool xf_is_urdf(const Entry *root);
void xf_declare_urdf(Import *import);
