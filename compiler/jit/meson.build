# Meson's own search for LLVM needs a C++ compiler, and its C API does not. To choose among several,
# name one as llvm-config under [binaries] in a native file.
jit_is_built = false
jit_option = get_option('jit').require(not generator_only, error_message: 'only the generator is built')
foreach suffix : jit_option.allowed() ? ['', '-19', '-18', '-17', '-16', '-15', '-14'] : []
  llvm_config = find_program('llvm-config' + suffix, version: '>=14', required: false)
  if not llvm_config.found()
    continue
  endif
  llvm_says = {}
  foreach question : ['--includedir', '--libdir', '--libs']
    answer = run_command(llvm_config, '--link-shared', question, check: false)
    llvm_says += {question: answer.stdout().strip()}
  endforeach
  llvm = declare_dependency(
    compile_args: ['-isystem', llvm_says['--includedir']],
    link_args: ['-L' + llvm_says['--libdir']] + llvm_says['--libs'].split(),
  )
  jit_is_built = cc.has_function(
    'LLVMOrcCreateLLJIT', prefix: '#include <llvm-c/LLJIT.h>', dependencies: llvm,
  )
  if jit_is_built
    break
  endif
endforeach
if get_option('jit').enabled() and not jit_is_built
  error('-Djit=enabled needs the shared library and headers of LLVM 14 or later (Debian: llvm-dev)')
endif
summary('JIT', jit_is_built ? 'LLVM ' + llvm_config.version() : 'no: kernels use the portable back end')

jit_name = 'xfold-jit-' + meson.project_version()

# Nothing links against it, so whatever may load it names it in link_depends.
jit_module = []
if jit_is_built
  jit_module = shared_module(
    jit_name, 'llvm/build.c', 'llvm/engine.c', 'llvm/functions.c', 'llvm/memory.c', 'llvm/values.c',
    name_suffix: 'so',
    include_directories: compiler_includes,
    dependencies: [llvm, libm, dependency('threads')],
    gnu_symbol_visibility: 'hidden',
    install: true,
    install_rpath: llvm_says['--libdir'],
  )
endif

# The way from bindir to libdir: up to the root, less what the two have in common.
libdir = get_option('prefix') / get_option('libdir')
common = '/'
way_up = []
foreach part : (get_option('prefix') / get_option('bindir')).split('/')
  if way_up.length() == 0 and (libdir / '').startswith(common / part / '')
    common = common / part / ''
  elif part != ''
    way_up += '..'
  endif
endforeach
way_down = ('^' + libdir / '').replace('^' + common, '')

jit_config = configuration_data()
jit_config.set10('JIT_IS_BUILT', jit_is_built)
jit_config.set_quoted('JIT_MODULE_NAME', 'lib@0@.so'.format(jit_name))
jit_config.set_quoted('JIT_LIBDIR', libdir)
jit_config.set_quoted('JIT_LIBDIR_FROM_BINDIR', '/'.join(way_up + [way_down]))
configure_file(output: 'config.h', configuration: jit_config)

compiler_sources += files('jit.c', 'loader.c', 'scalar.c')
compiler_deps += dependency('dl', native: generator_only)
