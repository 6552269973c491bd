subdir('urdf')
