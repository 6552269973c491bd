emit_suites = {}
foreach name : ['meaning', 'threads']
  kernels = custom_target(
    name + '-kernels',
    input: name + '.xf',
    output: [name + '_kernels.c', name + '_kernels.h'],
    command: [xfold_exe, 'compile', '@INPUT@', '-o', '@OUTPUT0@'],
  )
  emit_suites += {
    name: executable(name, name + '.c', kernels, dependencies: [suite_dep, xfold_rt_dep]),
  }
endforeach

foreach isa : isas
  test(
    'emit-meaning-' + isa, emit_suites['meaning'],
    env: {'XFOLD_ISA': isa},
    protocol: 'tap', timeout: 300,
  )
  test(
    'emit-threads-' + isa, emit_suites['threads'],
    env: {'XFOLD_ISA': isa, 'XFOLD_THREADS': '3'},
    protocol: 'tap', timeout: 300, suite: 'threads',
  )
endforeach

test(
  'emit-lowering', executable('lowering', 'lowering.c', dependencies: suite_dep),
  protocol: 'tap', timeout: 300,
)

foreach script, suites : {'compile': [], 'generated': [], 'cortex_m': ['cross']}
  test(
    'emit-' + script, python,
    args: files(script + '.py'), env: script_env, depends: xfold_exe,
    protocol: 'tap', timeout: 300, suite: suites,
  )
endforeach
