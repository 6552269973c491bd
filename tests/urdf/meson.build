test(
  'urdf-reading',
  executable('reading', 'reading.c', '../import/loading.c', dependencies: suite_dep),
  protocol: 'tap',
)

foreach script : ['commands', 'kinematics']
  test(
    'urdf-' + script, python,
    args: files(script + '.py'),
    kwargs: command_test, timeout: 300,
  )
endforeach
