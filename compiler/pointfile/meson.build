# Only the command links this, so libxfold needs no liblzf.
lzf = dependency('liblzf')
pointfile_dep = declare_dependency(
  link_with: static_library(
    'pointfile',
    'binary.c', 'cell.c', 'columns.c', 'convert.c', 'dialect.c', 'encoding.c', 'format.c',
    'geometry.c', 'numeral.c', 'obj.c', 'pcd.c', 'pcd_header.c', 'ply.c', 'ply_ascii.c',
    'ply_binary.c', 'ply_header.c', 'problem.c', 'raw.c', 'splice.c', 'stream.c', 'survey.c',
    'table.c', 'viewpoint.c', 'words.c',
    include_directories: compiler_includes,
    dependencies: lzf,
  ),
  dependencies: lzf,
)
