fixture_dep = declare_dependency(sources: files('fixture.c'), dependencies: suite_dep)

# localedef ends with 1 for the categories that this locale leaves out.
localedef = find_program('localedef', required: false)
has_locale = localedef.found() and run_command(
  localedef, '--force', '-i', files('comma.locale'), '-f', files('ascii.charmap'),
  meson.current_build_dir() / 'comma',
  check: false,
).returncode() <= 1

test(
  'library-api',
  executable(
    'api', 'api.c',
    c_args: '-DLOCALE_IS_BUILT=@0@'.format(has_locale.to_int()),
    dependencies: [fixture_dep, xfold_dep],
  ),
  env: {'LOCPATH': meson.current_build_dir()},
  protocol: 'tap',
  timeout: 300,
)

foreach name : ['programs', 'paths']
  test(
    'library-' + name, executable(name, name + '.c', dependencies: [fixture_dep, xfold_dep]),
    protocol: 'tap',
    timeout: 300,
  )
endforeach

library_kernels = executable('kernels', 'kernels.c', dependencies: [fixture_dep, xfold_dep])
foreach isa : isas
  test(
    'library-kernels-' + isa, library_kernels,
    env: {'XFOLD_ISA': isa, 'XFOLD_THREADS': '3'},
    protocol: 'tap',
    timeout: 300,
  )
endforeach

test(
  'library-evaluator', executable('evaluator', 'evaluator.c', dependencies: suite_dep),
  protocol: 'tap',
  timeout: 300,
)
test(
  'library-threads', executable('threads', 'threads.c', dependencies: [fixture_dep, xfold_dep]),
  suite: 'threads',
  protocol: 'tap',
  timeout: 300,
)

# The rest need glibc and a GNU linker.
if not cc.has_function('mallinfo2', prefix: '#include <malloc.h>')
  subdir_done()
endif

jit_module_path = jit_is_built ? jit_module.full_path() : ''
test(
  'library-out-of-memory',
  executable(
    'out_of_memory', 'out_of_memory.c',
    dependencies: [fixture_dep, xfold_static_dep],
    link_args: '-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free',
    link_depends: jit_module,
  ),
  env: {'XFOLD_JIT_MODULE': jit_module_path},
  protocol: 'tap',
  timeout: 300,
)
test(
  'library-flat-memory',
  executable('flat_memory', 'flat_memory.c', dependencies: [fixture_dep, xfold_dep]),
  protocol: 'tap',
  timeout: 300,
)

static_jit_tool = executable('static_jit_tool', jit_tool_source, dependencies: xfold_static_dep)
test(
  'library-files', python,
  args: files('files.py'),
  env: script_env + {
    'LIBXFOLD_SO': xfold_shared.full_path(),
    'LIBXFOLD_A': xfold_static.full_path(),
    'LIBXFOLD_RT_A': xfold_rt.full_path(),
    'JIT_MODULE': jit_module_path,
    'JIT_TOOL': jit_tool.full_path(),
    'STATIC_JIT_TOOL': static_jit_tool.full_path(),
    'BINDIR': get_option('prefix') / get_option('bindir'),
    'LIBDIR': get_option('prefix') / get_option('libdir'),
  },
  depends: [xfold_exe, jit_tool, static_jit_tool],
  protocol: 'tap',
  timeout: 300,
)
