" Syntax of xfold's .xf files. No word is reserved, so a name may be coloured as a keyword.
if exists('b:current_syntax')
  finish
endif
scriptencoding utf-8

" A dotted name is one word, whatever its parts.
syntax iskeyword @,48-57,_,.

syntax keyword xfoldDeclaration const param steps chain import convention frame transform assert
syntax keyword xfoldDeclaration kernel
syntax keyword xfoldStep translate rotate yaw pitch roll euler quaternion rotvec scale
syntax keyword xfoldStep reflect basis matrix look use inverse interpolate convert crop
syntax keyword xfoldStep perspective frustum orthographic viewport pinhole fisheye omni
syntax keyword xfoldStep eucm double_sphere
syntax keyword xfoldJoiner about affine along as at away copy facing from in is like maps
syntax keyword xfoldJoiner mirrored not number of orientations origin projective rigid size
syntax keyword xfoldJoiner stride through to type vector within
syntax keyword xfoldChoice column_major column_vectors fixed moving row_major row_vectors
syntax keyword xfoldChoice wxyz xyzw
syntax keyword xfoldDirection x y z right left up down forward back east west north south

syntax match xfoldUnit /\v(nm|um|mm|cm|m|km|inch|ft|deg|rad)>/ contained
syntax keyword xfoldUnit nm um mm cm m km inch ft deg rad
syntax match xfoldUnit /°/
syntax match xfoldNumber /\v<(\d+\.?\d*|\.\d+)([eE][-+−]?\d+)?/ nextgroup=xfoldUnit
syntax match xfoldOperator /->\|→\|==/
syntax match xfoldString /"[^"]*"/
syntax match xfoldComment /#.*/ contains=@Spell

highlight default link xfoldDeclaration Statement
highlight default link xfoldStep Function
highlight default link xfoldJoiner Keyword
highlight default link xfoldChoice Constant
highlight default link xfoldDirection Constant
highlight default link xfoldUnit Type
highlight default link xfoldNumber Number
highlight default link xfoldOperator Operator
highlight default link xfoldString String
highlight default link xfoldComment Comment

let b:current_syntax = 'xfold'
