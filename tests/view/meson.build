test(
  'view', python,
  args: files('pictures.py'),
  env: script_env, depends: xfold_exe, protocol: 'tap', timeout: 300,
)
