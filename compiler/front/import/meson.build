compiler_sources += files(
  'files.c',
  'import.c',
  'importers.c',
  'options.c',
  'transcript.c',
)
foreach part : ['document', 'rig', 'formats', 'urdf']
  subdir(part)
endforeach
