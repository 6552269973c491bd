add_languages('cpp', native: false)

# Debian's packages of OpenCV's parts have no pkg-config file.
opencv = dependency('opencv4', required: false)
if not opencv.found()
  opencv = declare_dependency(
    dependencies: [
      meson.get_compiler('cpp').find_library('opencv_core'),
      meson.get_compiler('cpp').find_library('opencv_calib3d'),
    ],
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
  peer_builds += {'v3': tuned + '-march=x86-64-v3', 'v1': tuned + '-march=x86-64'}
endif

bench_modules = []
foreach name, flags : peer_builds
  bench_modules += shared_module(
    name,
    'peers/cglm.cpp', 'peers/eigen.cpp', 'peers/eigen_motion.cpp', 'peers/glm.cpp',
    'peers/kdl.cpp', 'peers/opencv.cpp', 'peers/opencv_cameras.cpp', 'peers/peers.cpp',
    'peers/plain.cpp', 'peers/plain_cameras.cpp',
    name_prefix: '',
    name_suffix: 'so',
    cpp_args: [flags, '-DNDEBUG', '-Wno-missing-field-initializers'],
    dependencies: peers,
    gnu_symbol_visibility: 'inlineshidden',
    override_options: ['cpp_std=gnu++17', 'debug=false'],
  )
endforeach

workloads = custom_target(
  input: 'all.xf',
  output: ['all.c', 'all.h'],
  depfile: 'all.d',
  command: [xfold_exe, 'compile', '@INPUT@', '-o', '@OUTPUT0@', '--depfile', '@DEPFILE@'],
)

# Built as a user would build it: plain -O2, and none of this project's flags.
foreach compiler : ['gcc', 'clang']
  bench_modules += custom_target(
    input: ['generated_entries.c', 'matrix_entries.c', workloads[0], xfold_rt],
    output: compiler + '.so',
    depend_files: ['adapt.h', 'entry.h'],
    command: [
      find_program(compiler), '-O2', '-fPIC', '-shared', '-Wl,-Bsymbolic', '-I@OUTDIR@',
      '-I' + meson.project_source_root() / 'runtime', '@INPUT@', '-lm', '-o', '@OUTPUT@',
    ],
    build_by_default: true,
  )
endforeach

race = executable(
  'race', 'cameras.c', 'library_runs.c', 'motion.c', 'race.c', 'workload.c',
  include_directories: compiler_includes,
  dependencies: [xfold_dep, xfold_rt_dep, libm, dependency('dl')],
)
latency = executable('latency', 'latency.c', dependencies: xfold_dep)
