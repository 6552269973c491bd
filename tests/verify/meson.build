foreach name : ['claims', 'diagnosis', 'lenses', 'limits']
  test(
    'verify-' + name,
    executable(name, name + '.c', dependencies: suite_dep),
    protocol: 'tap',
    timeout: 300,
  )
endforeach

foreach script : ['commands', 'planted']
  test(
    'verify-' + script, python,
    args: files(script + '.py'),
    kwargs: command_test,
    timeout: 600,
  )
endforeach
