// The formats. Each is a function that knows it, and one that declares what it holds.
#pragma once

#include "front/import/import.h"

// In the order in which they are tried, up to a row with no name.
extern const Importer xf_importers[];

typedef bool Recogniser(const Entry *root);
typedef void Declarer(Import *import);

Recogniser xf_is_urdf, xf_is_gltf, xf_is_nerf, xf_is_nuscenes, xf_is_kalibr, xf_is_euroc,
    xf_is_vins, xf_is_orbslam, xf_is_camera_info, xf_is_ost, xf_is_stereo, xf_is_kitti,
    xf_is_colmap;

Declarer xf_declare_urdf, xf_declare_gltf, xf_declare_nerf, xf_declare_nuscenes, xf_declare_kalibr,
    xf_declare_euroc, xf_declare_vins, xf_declare_orbslam, xf_declare_camera_info, xf_declare_ost,
    xf_declare_stereo, xf_declare_kitti, xf_declare_colmap;
