test('number', executable('number', 'number.c', dependencies: suite_dep), protocol: 'tap', timeout: 300)
