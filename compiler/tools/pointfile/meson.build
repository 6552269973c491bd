# Only the command links this, so libxfold needs no liblzf.
pointfile_deps = [
  dependency('liblzf', native: generator_only),
  dependency('threads', native: generator_only),
]
pointfile_dep = declare_dependency(
  link_with: static_library(
    'pointfile',
    'binary.c', 'block.c', 'cell.c', 'columns.c', 'convert.c', 'dialect.c', 'encoding.c',
    'format.c', 'geometry.c', 'numeral.c', 'obj.c', 'parallel.c', 'pcd.c', 'pcd_header.c',
    'ply.c', 'ply_ascii.c', 'ply_binary.c', 'ply_header.c', 'problem.c', 'raw.c', 'splice.c',
    'stream.c', 'preamble.c', 'table.c', 'viewpoint.c', 'words.c',
    include_directories: compiler_includes,
    dependencies: pointfile_deps,
    native: generator_only,
  ),
  dependencies: pointfile_deps,
)
