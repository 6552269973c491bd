compiler_sources += files(
  'decimal.c',
  'document.c',
  'lines.c',
  'mend.c',
  'mend_json.c',
  'mend_xml.c',
  'mend_yaml.c',
  'xml.c',
  'yaml.c',
)
compiler_deps += [
  # Release 2.4 is the first to bound entity expansion.
  dependency('expat', version: '>=2.4.0', native: generator_only),
  dependency('yaml-0.1', native: generator_only),
]
