foreach name : ['calibrations', 'documents']
  test(
    'import-' + name,
    executable(name, name + '.c', 'loading.c', dependencies: suite_dep),
    workdir: meson.current_source_dir(),
    protocol: 'tap',
  )
endforeach

test('import-formats', python, args: files('formats.py'), kwargs: command_test, timeout: 300)
