jit_tool_source = files('jit_tool.c')
jit_tool = executable('jit_tool', jit_tool_source, dependencies: xfold_dep)
