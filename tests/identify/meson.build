foreach name : ['describing', 'reading']
  test(
    'identify-' + name,
    executable(name, name + '.c', dependencies: [suite_dep, xfold_static_dep]),
    workdir: meson.current_source_dir(),
    protocol: 'tap',
    timeout: 300,
  )
endforeach
test('identify-meaning', python, args: files('meaning.py'), kwargs: command_test, timeout: 300)
