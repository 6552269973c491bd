# Each back end's first seed, and how many. The four kinds of case take turns.
seeds = {
  'portable': ['0', '64'], 'jit': ['64', '32'], 'c': ['96', '16'], 'neon': ['128', '12'],
  'avx512-emulated': ['160', '4'],
}
foreach backend, command : job_commands
  test(
    'motion-' + backend, python,
    args: [files('cases.py'), backend, seeds[backend], command],
    suite: job_suites.get(backend, []),
    kwargs: job_test,
  )
endforeach

test('motion-robots', python, args: [files('robots.py'), job_runner.full_path()], kwargs: job_test)
test(
  'motion-refusals', executable('refusals', 'refusals.c', dependencies: suite_dep),
  protocol: 'tap',
  timeout: 300,
)
