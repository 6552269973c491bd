foreach script : ['meaning', 'lenses', 'files']
  test('shader-' + script, python, args: files(script + '.py'), kwargs: command_test, timeout: 600)
endforeach
