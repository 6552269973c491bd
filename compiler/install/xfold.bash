# Bash completion for xfold.
#
# Commands, options, conventions and frames come from xfold itself, and the names of chains and
# params from the file on the command line.

# _xfold_declared KEYWORD FILE: the plain names that an .xf file or a URDF declares.
_xfold_declared() {
    local element=$1
    [[ $1 != param ]] || element='joint'
    {
        grep -oE "(^|;)[[:space:]]*$1[[:space:]]+[[:alnum:]_]+" -- "$2"
        grep -oE "<${element}[[:space:]]+name=\"[[:alnum:]_/.-]+" -- "$2"
    } 2>/dev/null | sed -E 's/.*[[:space:]"]//'
}

_xfold_conventions() {
    "$1" conventions 2>/dev/null | grep -oE '^[a-z][a-z0-9_]*'
}

# _xfold_frames XFOLD FILE: those whose names need no quotes.
_xfold_frames() {
    "$1" frames -- "$2" 2>/dev/null | sed -nE 's|^ *([[:alnum:]_/.-]+)  .*|\1|p'
}

_xfold() {
    local xfold=${1/#\~/$HOME} current=$2 previous=$3 command=${COMP_WORDS[1]}
    local i word file='' help='' value words=''
    COMPREPLY=()
    # Bash cuts --option=value into three words.
    [[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}
    [[ $current != = ]] || current=''
    # FILE is the first word that exists and is not the value of an option.
    for ((i = 2; i < ${#COMP_WORDS[@]}; i++)); do
        word=${COMP_WORDS[i]/#\~/$HOME}
        case ${COMP_WORDS[i - 1]} in
        -i | -o | --input | --output | --from | --to | =) ;;
        *) [[ -z $file && (-f $word || -d $word) ]] && file=$word ;;
        esac
    done
    ((COMP_CWORD == 1)) || help=$("$xfold" "$command" --help 2>/dev/null | grep -E '^  (-., |    )--')
    [[ $previous != -* ]] || value=$(grep -m 1 -E -- "^  ($previous, |.{4}$previous )" <<<"$help" |
        sed -nE 's/^.{6}--[^ ]+ ([^ ]+).*/\1/p')

    if ((COMP_CWORD == 1)); then
        words="$("$xfold" --help 2>/dev/null | sed -nE '/^Commands:/,/^$/s/^  ([a-z]+) .*/\1/p')"
        words+=' --help --version'
    elif [[ ${value:-} == *'|'* ]]; then
        words=$(tr '|' '\n' <<<"$value" | grep -v '[[:upper:]]')
    elif [[ $previous == --from || $previous == --to ]] && [[ -n $file ]]; then
        words=$(_xfold_frames "$xfold" "$file")
    elif [[ $previous == --from || $previous == --to || $previous == --as ]]; then
        words="$(_xfold_conventions "$xfold") $(_xfold_declared convention "$file")"
    elif [[ $previous == --isa ]]; then
        words='scalar sse2 wasm avx2 avx512 neon'
    elif [[ $previous == --chain ]]; then
        words=$(_xfold_declared chain "$file")
    elif [[ $previous == --set ]]; then
        words=$(_xfold_declared param "$file" | sed 's/$/=/')
        compopt -o nospace 2>/dev/null
    elif [[ $current == -* ]]; then
        words=$(sed -E 's/^.{6}([^ ]+).*/\1/' <<<"$help")
    elif [[ $command == conventions ]]; then
        words=$(_xfold_conventions "$xfold")
    else
        compopt -o default 2>/dev/null
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -F _xfold xfold
