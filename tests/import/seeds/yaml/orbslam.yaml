%YAML:1.0
Camera.type: "Rectified"
Camera1.fx: 600
Camera1.fy: 600
Camera1.cx: 400
Camera1.cy: 300
Camera.width: 800
Camera.height: 600
Stereo.b: 0.12
IMU.T_b_c1: [0, 0, 1, 0.25, -1, 0, 0, 0.06, 0, -1, 0, 0.35, 0, 0, 0, 1]
