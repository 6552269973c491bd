job_runner = executable('runner', 'library.c', 'runner.c', dependencies: xfold_dep)
job_test = command_test + {
  'env': script_env + {'PYTHONPATH': script_env['PYTHONPATH'] + ':' + meson.current_source_dir()},
  'depends': [xfold_exe, jit_module, job_runner],
  'timeout': 600,
}

# What jobs.py needs to run each back end.
job_commands = {
  'portable': job_runner.full_path(),
  'c': cc.cmd_array(),
  'neon': 'aarch64-linux-gnu-gcc',
  'avx512-emulated': [],
}
if jit_is_built
  job_commands += {'jit': job_runner.full_path()}
endif
job_suites = {'neon': 'cross', 'avx512-emulated': 'cross'}
