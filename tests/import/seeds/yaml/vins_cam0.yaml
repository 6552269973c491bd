%YAML:1.0
---
model_type: MEI
image_width: 800
image_height: 600
mirror_parameters: { xi:0.9 }
distortion_parameters: { k1:-0.2, k2:0.05, p1:0.001, p2:-0.002 }
projection_parameters: { gamma1:900., gamma2:899., u0:401.5, v0:298.25 }
