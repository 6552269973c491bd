foreach script : ['claims', 'commands', 'diagnosis', 'planted']
  test(
    'verify-' + script, python,
    args: files(script + '.py'),
    env: script_env,
    depends: xfold_exe,
    protocol: 'tap',
    timeout: 600,
  )
endforeach
