# Each back end's first seed, and how many. Sixteen in a row are one lens of each kind.
seeds = {
  'portable': ['0', '64'], 'jit': ['64', '16'], 'c': ['96', '8'], 'neon': ['112', '5'],
  'avx512-emulated': ['128', '3'],
}
foreach backend, command : job_commands
  test(
    'lens-' + backend, python,
    args: [files('accuracy.py'), backend, seeds[backend], command],
    suite: job_suites.get(backend, []),
    kwargs: job_test,
  )
endforeach

test('lens-peers', python, args: [files('peers.py'), job_runner.full_path(), straighten.full_path()], kwargs: job_test)
test(
  'lens-folding', executable('folding', 'folding.c', dependencies: suite_dep),
  protocol: 'tap',
  timeout: 300,
)
