package_files = [
  '__init__.py', '__main__.py', '_arrays.py', '_declarations.py', '_identify.py', '_kernels.py',
  '_native.pyi', '_params.py', '_path.py', '_program.py', '_report.py', '_runner.py',
  'py.typed',
]

# Meson before 1.3 knows nothing of the stable ABI, so its macro and its suffix are given here.
python_package = [shared_module(
  '_native',
  '../native/kernel.c', '../native/module.c', '../native/path.c', '../native/program.c',
  '../native/report.c',
  c_args: '-DPy_LIMITED_API=0x030B0000',
  name_prefix: '',
  name_suffix: 'abi3.so',
  dependencies: [xfold_static_dep, python_headers.as_system()],
  gnu_symbol_visibility: 'hidden',
  link_args: wheel_link_args + cc.get_supported_link_arguments('-Wl,--exclude-libs,ALL'),
  link_depends: jit_module,
  install: wheel,
  install_dir: wheel_dir,
)]

if not wheel
  foreach name : package_files
    python_package += import('fs').copyfile(name)
  endforeach
  subdir_done()
endif

python_installation.install_sources(package_files, subdir: 'xfold')
if host_machine.system() == 'linux'
  custom_target(
    output: 'libraries',
    input: [python_package, xfold_exe, jit_module],
    command: [python_installation, files('../bundle.py'), '@OUTPUT@', '@INPUT@'],
    install: true,
    install_dir: wheel_dir,
  )
endif
