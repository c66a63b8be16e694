# shellcheck shell=bash
# Completion for lidpack and lidview. It reads their --help, so it cannot fall behind them.

_lid_complete() {
    local word=$2 previous=$3 command=("$1") words=
    if [[ $1 == *lidpack ]]; then
        command+=("${COMP_WORDS[1]}")
    fi
    if [[ $1 == *lidpack && $COMP_CWORD == 1 ]]; then
        words=$("$1" --help | sed -n 's/^  \([a-z]*\) .*/\1/p')
    elif [[ $word == -* ]]; then
        words="$("${command[@]}" --help-all 2>/dev/null | sed -n 's/^  \(-o, \)\?\(--[a-z-]*\).*/\2/p') --help --help-all"
    elif [[ $previous == --rules ]]; then
        words=$(lidpack rules | cut -d' ' -f1)
    elif [[ $previous =~ ^--[a-z-]+$ ]]; then
        words=$("${command[@]}" --help-all 2>/dev/null |
            sed -n "s/^  $previous \([a-z0-9]*|[a-z0-9|]*\).*/\1/p" | tr '|' ' ')
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _lid_complete lidpack lidview
