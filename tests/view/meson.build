test(
  'view-places',
  executable('places', 'places.c', dependencies: [suite_dep, xfold_static_dep]),
  protocol: 'tap',
)
test('view-pictures', python, args: files('pictures.py'), kwargs: command_test, timeout: 300)
