suite_dep = declare_dependency(
  link_with: static_library(
    'suite', 'support/suite.c',
    dependencies: [cunit, internals_dep],
  ),
  include_directories: include_directories('.'),
  dependencies: [cunit, internals_dep],
)

# Debian's Python modules are for its own interpreter, whichever comes first on the PATH.
python = find_program('/usr/bin/python3', 'python3')
script_env = {
  'PYTHONPATH': meson.current_source_dir() / 'support',
  'PYTHONDONTWRITEBYTECODE': '1',
  'XFOLD_COMMAND': meson.project_build_root() / 'compiler/cli/xfold',
}
command_test = {'env': script_env, 'depends': xfold_exe, 'protocol': 'tap'}

# The values of XFOLD_ISA that this architecture may have.
isas = ['scalar'] + {'x86_64': ['sse2', 'avx2', 'avx512'], 'aarch64': ['neon']}.get(host_machine.cpu_family(), [])

# Tests start in this order, so the slowest come first.
foreach area : [
  'kernels', 'library', 'emit', 'verify', 'vector', 'python', 'shader', 'jobs', 'lens', 'motion',
  'language', 'urdf', 'import', 'identify', 'view', 'command', 'apply',
  'integration', 'windows', 'released',
]
  subdir(area)
endforeach
