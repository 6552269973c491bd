image_width: 800
image_height: 600
camera_name: "caméra" # the right one
camera_matrix: {rows: 3, cols: 3, data: [612.5, 0, 402.25, 0, 611.5, 297.5, 0, 0, 1]}
distortion_model: plumb_bob
distortion_coefficients: {rows: 1, cols: 5, data: [-0.21, 0.05, 0.0004, -0.0002, 0]}
rectification_matrix:
  rows: 3
  cols: 3
  data: [0.9998, -0.019999, 0, 0.019999, 0.9998, 0, 0, 0, 1]
projection_matrix:
  rows: 3
  cols: 4
  data: [600, 0, 400, -72, 0, 600, 300, 0, 0, 0, 1, 0]
