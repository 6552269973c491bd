test(
  'windows', python,
  args: files('under_wine.py'),
  kwargs: command_test,
  suite: 'windows',
  timeout: 600,
)
