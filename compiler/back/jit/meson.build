# Static LLVM needs the C++ library. What the module does not use is dropped, and the rest hidden.
if host_machine.system() == 'darwin'
  static_llvm_args = ['-lc++', '-Wl,-dead_strip']
  module_args = ['-Wl,-exported_symbol,_xfold_jit_module']
else
  static_llvm_args = ['-lstdc++', '-Wl,--gc-sections']
  module_args = cc.get_supported_link_arguments('-Wl,--exclude-libs,ALL')
endif

# Meson's own search for LLVM needs a C++ compiler, and its C API does not. To choose among several,
# name one as llvm-config under [binaries] in a native file.
jit_is_built = false
jit_option = get_option('jit').require(not generator_only, error_message: 'only the generator is built')
jit_option = jit_option.require(compiler_system != 'windows', error_message: 'it has no Windows port')
llvm_suffixes = ['', '-22', '-21', '-20', '-19', '-18', '-17', '-16', '-15', '-14']
foreach suffix : jit_option.allowed() ? llvm_suffixes : []
  llvm_config = find_program('llvm-config' + suffix, version: '>=14', required: false)
  if not llvm_config.found()
    continue
  endif
  # With only the parts of LLVM that it needs linked in, the module loads in a third of the time,
  # and cannot clash with an LLVM that the host or its graphics driver has.
  foreach linkage : get_option('shared_llvm') ? ['shared'] : ['static', 'shared']
    llvm_says = {}
    foreach question : ['--includedir', '--libdir', '--libs', '--system-libs']
      answer = run_command(llvm_config, '--link-' + linkage, question, 'native', 'orcjit', check: false)
      llvm_says += {question: answer.stdout().strip()}
    endforeach
    llvm_libs = llvm_says['--libs'].split() + llvm_says['--system-libs'].split()
    if linkage == 'static'
      llvm_libs += static_llvm_args
    endif
    llvm = declare_dependency(
      compile_args: ['-isystem', llvm_says['--includedir']],
      link_args: ['-L' + llvm_says['--libdir']] + llvm_libs,
    )
    jit_is_built = cc.has_function(
      'LLVMConsumeError', prefix: '#include <llvm-c/LLJIT.h>', dependencies: llvm,
    )
    if jit_is_built
      summary('JIT', 'LLVM @0@, @1@'.format(llvm_config.version(), linkage))
      break
    endif
  endforeach
  if jit_is_built
    break
  endif
endforeach
if not jit_is_built
  assert(not jit_option.enabled(), '-Djit=enabled needs LLVM 14 or later and its headers (Debian: llvm-dev)')
  summary('JIT', 'none: kernels use the portable back end')
endif

# meson-python takes any .so in a package for an extension module, and reads the ABI from its name.
jit_name = wheel ? 'xfold-jit.abi3' : 'xfold-jit-' + meson.project_version()

# Nothing links against it, so whatever may load it names it in link_depends.
jit_module = []
if jit_is_built
  jit_module = shared_module(
    jit_name, 'llvm/build.c', 'llvm/engine.c', 'llvm/functions.c', 'llvm/memory.c', 'llvm/values.c',
    'llvm/visible.c',
    name_suffix: 'so',
    include_directories: compiler_includes,
    dependencies: [llvm, libm, dependency('threads')],
    link_args: module_args,
    gnu_symbol_visibility: 'hidden',
    install: true,
    install_dir: wheel ? wheel_dir : get_option('libdir'),
    install_rpath: linkage == 'shared' ? llvm_says['--libdir'] : '',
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
