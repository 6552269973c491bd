test(
  'vector structure',
  executable('structure', 'structure.c', dependencies: suite_dep),
  protocol: 'tap',
  timeout: 300,
)

if jit_is_built
  test(
    'vector jit',
    executable('vector-jit', 'jit.c', dependencies: suite_dep),
    env: {'XFOLD_JIT_MODULE': jit_module.full_path()},
    depends: jit_module,
    protocol: 'tap',
    timeout: 300,
  )
endif

vector_flags = []
if get_option('b_sanitize') != 'none'
  vector_flags = ['-fsanitize=' + get_option('b_sanitize'), '-fno-sanitize-recover=all']
endif
vector_env = script_env + {
  'XFOLD_TEST_CC': ' '.join(cc.cmd_array() + vector_flags),
  'XFOLD_TEST_LIBRARY': xfold_shared.full_path(),
  'XFOLD_TEST_BACKENDS': jit_is_built ? 'jit portable' : 'portable',
}

foreach machine, suite : {'native': [], 'library': [], 'emulated_gcc': ['cross'], 'emulated_clang': ['cross']}
  test(
    'vector bodies, ' + machine, python,
    args: [files('bodies.py'), machine],
    env: vector_env,
    depends: [xfold_exe, xfold_shared, jit_module],
    suite: suite,
    protocol: 'tap',
    timeout: 300,
  )
endforeach
