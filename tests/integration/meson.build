test('system', executable('system', 'system.c', dependencies: suite_dep), protocol: 'tap', suite: 'threads')

# These scripts build C as a user would, against this build's libraries and so with its sanitizers.
user_cc = cc.cmd_array()
if get_option('b_sanitize') != 'none'
  user_cc += '-fsanitize=' + get_option('b_sanitize')
endif
user_env = script_env + {
  'XFOLD_BUILD': meson.project_build_root(),
  'XFOLD_CC': ' '.join(user_cc),
  'PKG_CONFIG_PATH': meson.project_build_root() / 'meson-uninstalled',
}

foreach script, needs : {
  'help': [],
  'lidar': [make_scan, draw_scan],
  'manual': [xfold_shared, xfold_rt, jit_module],
}
  test(
    script, python,
    args: files(script + '.py'),
    env: user_env,
    depends: [xfold_exe, needs],
    protocol: 'tap',
    timeout: 300,
  )
endforeach

test(
  'installed', python,
  args: files('installed.py'),
  env: script_env,
  suite: 'installed',
  protocol: 'tap',
  timeout: 1800,
)
test(
  'macos', python,
  args: files('macos.py'),
  env: script_env,
  suite: 'cross',
  protocol: 'tap',
  timeout: 300,
)
