lens: &lens
  camera_model: pinhole
  distortion_model: equidistant
  distortion_coefficients: [-0.02, 0.013, -0.007, 0.002]
<<: *lens
sensor_type: camera
T_BS: {rows: 4, cols: 4, data: [0, 0, 1, 0.25, -1, 0, 0, 0.06, 0, -1, 0, 0.35, 0, 0, 0, 1]}
resolution: [800, 600]
intrinsics: [412.5, 411.5, 402.25, 297.5]
