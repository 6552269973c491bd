autocmd BufRead,BufNewFile *.xf setfiletype xfold
