# .ci/fuzz knows each target's seeds, and has the code under test instrumented.
fuzzer = declare_dependency(
  sources: files('../support/mutate.c'),
  link_args: '-fsanitize=fuzzer',
  dependencies: internals_dep,
)

executable('language', 'language.c', dependencies: fuzzer, link_args: '-Wl,--wrap=xf_source_read,--wrap=xf_file_status')

foreach name : [
  'identify', 'urdf', 'import_binary', 'import_json', 'import_text', 'import_xml', 'import_yaml',
]
  executable(name, name + '.c', dependencies: fuzzer)
endforeach

foreach name : ['csv', 'obj', 'pcd', 'ply', 'raw', 'xyz']
  executable(name, name + '.c', '../apply/in_memory.c', dependencies: fuzzer)
endforeach
