subdir('lidar')
subdir('jit_tool')
subdir('arm')
subdir('drone')
subdir('unreal')
subdir('vulkan')
foreach name : ['fisheye', 'deskew', 'calibration', 'python', 'render']
  if import('fs').exists(name / 'meson.build')
    subdir(name)
  endif
endforeach
