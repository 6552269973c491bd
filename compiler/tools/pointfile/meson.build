compiler_sources += files(
  'binary.c', 'block.c', 'cell.c', 'columns.c', 'convert.c', 'dialect.c', 'ends.c',
  'format.c', 'geometry.c', 'numeral.c', 'obj.c', 'parallel.c', 'pcd.c', 'pcd_header.c',
  'ply.c', 'ply_ascii.c', 'ply_binary.c', 'ply_header.c', 'problem.c', 'raw.c', 'splice.c',
  'stream.c', 'preamble.c', 'table.c', 'viewpoint.c', 'words.c',
  'heading.c', 'names.c', 'remarks.c', 'scan.c', 'totals.c', 'unnamed.c',
)
compiler_deps += dependency('liblzf', native: generator_only)
pointfile_dep = declare_dependency()

apply_sources = files('../../api/apply.c', '../../api/apply_motion.c', '../../api/apply_settings.c')
apply_cli_sources = files('../../cli/apply.c', '../../cli/system_transfer.c')
