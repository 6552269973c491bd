add_languages('cpp', native: false)

# Debian's package of OpenCV's core alone has no pkg-config file.
opencv = dependency('opencv4', required: false)
if not opencv.found()
  opencv = declare_dependency(
    dependencies: meson.get_compiler('cpp').find_library('opencv_core'),
    compile_args: '-isystem/usr/include/opencv4',
  )
endif
peers = [opencv]
foreach name : ['glm', 'eigen3', 'cglm', 'orocos-kdl']
  peers += dependency(name, include_type: 'system')
endforeach

tuned = ['-O3', '-fno-math-errno']
peer_builds = {'native': tuned + '-march=native', 'O2': ['-O2']}
if host_machine.cpu_family() == 'x86_64'
  peer_builds += {'v3': tuned + '-march=x86-64-v3'}
endif

bench_modules = []
foreach name, flags : peer_builds
  bench_modules += shared_module(
    name,
    'peers/cglm.cpp', 'peers/eigen.cpp', 'peers/glm.cpp', 'peers/kdl.cpp', 'peers/opencv.cpp',
    'peers/peers.cpp', 'peers/plain.cpp',
    name_prefix: '',
    name_suffix: 'so',
    cpp_args: [flags, '-DNDEBUG'],
    dependencies: peers,
    gnu_symbol_visibility: 'inlineshidden',
    override_options: ['cpp_std=gnu++17', 'debug=false'],
  )
endforeach

workloads = custom_target(
  input: 'workloads.xf',
  output: ['workloads.c', 'workloads.h'],
  depfile: 'workloads.d',
  command: [xfold_exe, 'compile', '@INPUT@', '-o', '@OUTPUT0@', '--depfile', '@DEPFILE@'],
)

# Built as a user would build it: plain -O2, and none of this project's flags.
foreach compiler : ['gcc', 'clang']
  bench_modules += custom_target(
    input: ['generated_entries.c', workloads[0], xfold_rt],
    output: compiler + '.so',
    depend_files: 'entry.h',
    command: [
      find_program(compiler), '-O2', '-fPIC', '-shared', '-Wl,-Bsymbolic', '-I@OUTDIR@',
      '-I' + meson.project_source_root() / 'runtime', '@INPUT@', '-lm', '-o', '@OUTPUT@',
    ],
    build_by_default: true,
  )
endforeach

race = executable(
  'race', 'race.c', 'workload.c',
  include_directories: compiler_includes,
  dependencies: [xfold_dep, xfold_rt_dep, dependency('dl')],
)
latency = executable('latency', 'latency.c', dependencies: xfold_dep)
