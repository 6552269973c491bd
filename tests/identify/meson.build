foreach script : ['meaning', 'reading']
  test(
    'identify-' + script, python,
    args: files(script + '.py'),
    env: script_env,
    depends: xfold_exe,
    protocol: 'tap',
    timeout: 600,
  )
endforeach
