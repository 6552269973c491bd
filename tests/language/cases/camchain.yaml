cam0:
  camera_model: pinhole
  intrinsics: [500, 500, 320, 240]
  distortion_model: none
  distortion_coeffs: []
  resolution: [640, 480]
  T_cam_imu:
  - [0, -1, 0, 0]
  - [0, 0, -1, 0]
  - [1, 0, 0, -0.1]
  - [0, 0, 0, 1]
