foreach script : ['usage', 'paths', 'pose', 'claims', 'output']
  test(
    'command-' + script, python,
    args: files(script + '.py'),
    env: script_env + {'XFOLD_VERSION': meson.project_version()},
    depends: xfold_exe,
    protocol: 'tap',
    timeout: 300,
  )
endforeach

test(
  'command-sizes', python,
  args: files('sizes.py'),
  kwargs: command_test,
  suite: 'large',
  timeout: 900,
)
