subdir('lidar')
subdir('jit_tool')
