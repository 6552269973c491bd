# The Python package. With -Dwheel=true it is all that is installed; otherwise it is built for the
# tests, where Python's headers are at hand.
python_installation = import('python').find_installation(
  wheel or not import('fs').exists('/usr/bin/python3') ? [] : ['/usr/bin/python3'],
  pure: false,
  required: wheel,
)
if not python_installation.found()
  subdir_done()
endif
python_headers = python_installation.dependency(version: '>=3.11', required: wheel)
if python_headers.found()
  subdir('xfold')
endif
