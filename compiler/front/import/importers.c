#include "front/import/importers.h"

#include "front/import/urdf/respell.h"

enum { XML = 1U << NOTATION_XML };

const Importer xf_importers[] = {
    {"URDF", "<robot>", XML, xf_is_urdf, xf_declare_urdf, xf_respell_joint, {0}},
    {0},
};
