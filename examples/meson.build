subdir('lidar')
