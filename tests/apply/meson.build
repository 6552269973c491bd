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

foreach name : ['tables', 'meshes', 'clouds', 'safety', 'real_files']
  test(
    'apply-' + name.replace('_', '-'), python,
    args: files(name + '.py'),
    env: script_env + {'LOCPATH': meson.project_build_root() / 'tests/library'},
    depends: xfold_exe,
    protocol: 'tap',
    timeout: 300,
  )
endforeach
