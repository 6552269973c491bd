test(
  'apply-number', executable('number', 'number.c', dependencies: suite_dep),
  protocol: 'tap',
  timeout: 300,
)
test(
  'apply-streaming',
  executable('streaming', 'streaming.c', 'in_memory.c', dependencies: suite_dep),
  env: {'SEEDS': meson.current_source_dir() / 'seeds'},
  suite: 'threads',
  protocol: 'tap',
  timeout: 300,
)

foreach name : ['doubts', 'interface']
  test(
    'apply-' + name,
    executable(
      name, name + '.c', 'through_library.c', '../library/fixture.c',
      dependencies: [suite_dep, xfold_dep],
    ),
    protocol: 'tap',
    timeout: 300,
  )
endforeach

foreach name : ['tables', 'meshes', 'clouds', 'bodies', 'lenses', 'safety', 'real_files']
  test(
    'apply-' + name.replace('_', '-'), python,
    args: files(name + '.py'),
    env: script_env + {'LOCPATH': meson.project_build_root() / 'tests/library'},
    depends: xfold_exe,
    protocol: 'tap',
    timeout: 300,
  )
endforeach
