%YAML:1.0
cam0_calib: "vins_cam0.yaml"
body_T_cam0: !!opencv-matrix
   rows: 4
   cols: 4
   dt: d
   data:[0., 0., 1., 0.25, -1., 0., 0., 0.06,
         0., -1., 0., 0.35, 0., 0., 0., 1.]
