# Each target is NAME.c. scripts/fuzz knows their seeds, and has the compiler instrumented.
fuzz_link_args = {'language': ['-Wl,--wrap=xf_source_read']}

foreach name : ['language', 'urdf', 'identify']
  if import('fs').exists(name + '.c')
    executable(
      name, name + '.c',
      dependencies: internals_dep,
      link_args: ['-fsanitize=fuzzer', fuzz_link_args.get(name, [])],
    )
  endif
endforeach
