install_data(
  'package.json', 'xfold.tmLanguage.json',
  install_dir: get_option('datadir') / 'xfold' / 'textmate',
)
foreach part : ['ftdetect', 'syntax']
  install_data(
    'vim' / part / 'xfold.vim',
    install_dir: get_option('datadir') / 'vim' / 'vimfiles' / part,
  )
endforeach
