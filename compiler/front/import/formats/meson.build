compiler_sources += files(
  'camera_info.c',
  'colmap.c',
  'colmap_files.c',
  'gltf.c',
  'gltf_camera.c',
  'kalibr.c',
  'kitti.c',
  'nerf.c',
  'nuscenes.c',
  'orbslam.c',
  'vins.c',
)
