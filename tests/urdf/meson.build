foreach script : ['kinematics', 'reading']
  test(
    'urdf-' + script, python,
    args: files(script + '.py'),
    env: script_env, depends: xfold_exe, protocol: 'tap', timeout: 300,
  )
endforeach
