if python_package.length() == 0 or get_option('b_sanitize').contains('thread')
  subdir_done()
endif

package_env = script_env + {
  'PYTHONPATH': script_env['PYTHONPATH'] + ':' + meson.project_build_root() / 'compiler/python',
  'XFOLD_JIT_MODULE': jit_is_built ? jit_module.full_path() : '',
  'OPENBLAS_NUM_THREADS': '1',
}
# An interpreter that was built without a sanitizer has to be given its runtime first.
if get_option('b_sanitize') != 'none'
  if cc.get_id() != 'gcc'
    subdir_done()
  endif
  package_env += {
    'LD_PRELOAD': run_command(cc.cmd_array(), '-print-file-name=libasan.so', check: true).stdout().strip(),
    'ASAN_OPTIONS': 'detect_leaks=0',
  }
endif

foreach script : ['quantities', 'arrays', 'programs', 'processes']
  test(
    'python-' + script, python,
    args: files(script + '.py'),
    env: package_env,
    depends: python_package,
    protocol: 'tap',
    timeout: 300,
  )
endforeach

test(
  'python-wheel', python,
  args: files('wheel_file.py'),
  env: script_env,
  suite: 'installed',
  protocol: 'tap',
  timeout: 900,
)
