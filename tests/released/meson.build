test(
  'released', python,
  args: files('promise.py'),
  env: script_env + {
    'LIBXFOLD_SO': xfold_shared.full_path(),
    'LIBXFOLD_RT_A': xfold_rt.full_path(),
    'JIT': jit_is_built ? 'enabled' : 'disabled',
  },
  depends: [xfold_exe, xfold_shared, xfold_rt],
  suite: 'released',
  protocol: 'tap',
  timeout: 900,
)
