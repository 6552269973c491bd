foreach name : ['advice', 'algebra', 'builtins', 'cases', 'input', 'limits', 'routes', 'stack']
  test(
    'language-' + name,
    executable(name, name + '.c', dependencies: suite_dep),
    workdir: meson.current_source_dir(),
    protocol: 'tap',
    timeout: 300,
  )
endforeach
test('language-keywords', python, args: files('keywords.py'), kwargs: command_test)
