foreach name : ['lidar', 'jit_tool', 'arm', 'drone', 'unreal', 'vulkan', 'fisheye', 'deskew', 'calibration', 'python', 'render']
  if import('fs').exists(name / 'meson.build')
    subdir(name)
  endif
endforeach
