foreach name : ['calibrations', 'documents']
  test(
    'import-' + name,
    executable(name, name + '.c', 'loading.c', dependencies: suite_dep),
    workdir: meson.current_source_dir(),
    protocol: 'tap',
  )
endforeach

foreach script : ['formats', 'corrections']
  test('import-' + script, python, args: files(script + '.py'), kwargs: command_test, timeout: 300)
endforeach
