straighten = executable('straighten', 'straighten.c', dependencies: [xfold_dep, libpng, libm])
