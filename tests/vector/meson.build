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

# Words that choose among the script's tests.
vector_runs = {
  'native': ['native'],
  'library': ['library'],
  'neon': ['emulated_gcc'],
  'neon-clang': ['emulated_clang_records_are', 'emulated_clang_trigonometry'],
  'avx512': ['emulated_avx512_records_are', 'emulated_avx512_trigonometry'],
  'wasm': ['emulated_wasm_records_are', 'emulated_wasm_trigonometry'],
}
foreach machine, words : vector_runs
  test(
    'vector bodies, ' + machine, python,
    args: [files('bodies.py'), words],
    env: vector_env,
    depends: [xfold_exe, xfold_shared, jit_module],
    suite: words[0].startswith('emulated') ? 'cross' : [],
    protocol: 'tap',
    timeout: 300,
  )
endforeach
