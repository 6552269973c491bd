# Each back end has seeds of its own. For more, or for one alone, see run.py.
library_runner = executable(
  'library-runner',
  'runner/case.c', 'runner/library.c', 'runner/main.c', 'runner/system.c',
  'runner/trial.c', 'runner/trials.c',
  dependencies: xfold_dep,
)

sanitizers = get_option('b_sanitize')
sanitized = sanitizers != 'none'
own_compiler = ['--cc', ' '.join(cc.cmd_array())]
kernel_runs = {
  'portable': ['portable', '--seeds', sanitized ? '0-119' : '0-299', '--large-every', '40'],
}
if not sanitized
  kernel_runs += {
    'c': ['c', '--seeds', '1000-1056', '--large-every', '10'] + own_compiler,
    'c-other-compiler': [
      'c', '--seeds', '2000-2037', '--every-body', '--cc', cc.get_id() == 'gcc' ? 'clang' : 'gcc',
    ],
  }
else
  kernel_runs += {'c': ['c', '--seeds', '1000-1018', '--sanitize', sanitizers] + own_compiler}
endif
if jit_is_built
  kernel_runs += {'jit': ['jit', '--seeds', sanitized ? '3000-3099' : '3000-3199', '--large-every', '40']}
endif
cross_runs = {
  'neon': ['neon', '--seeds', '4000-4037', '--large-every', '20'],
  'neon-clang': ['neon-clang', '--seeds', '5000-5018'],
  'avx512-emulated': ['avx512-emulated', '--seeds', '8000-8018', '--large-every', '10'],
  'wasm': ['wasm', '--seeds', '6000-6018'],
  'wine': ['wine', '--seeds', '7000-7018'],
}

foreach name, arguments : kernel_runs + cross_runs
  test(
    'kernels-' + name, python,
    args: [files('run.py'), arguments, '--xfold', xfold_exe, '--runner', library_runner],
    depends: jit_module, protocol: 'tap', timeout: 600,
    suite: name in cross_runs ? 'cross' : [],
  )
endforeach

test(
  'kernels-numbers', executable('numbers', 'numbers.c', dependencies: [suite_dep, xfold_dep]),
  depends: jit_module, protocol: 'tap', timeout: 300,
)
