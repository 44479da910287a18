# shellcheck shell=bash
# Bash completion for strata. It reads the program's --help, so it knows whatever options the program has.

# _strata_values OPTION: from the help on standard input, the words that the option takes, if it names them.
_strata_values() {
    awk -v option="$1" '
        /^  [^ ]/ { inside = $1 == option }
        inside && $1 == option && $2 ~ /^[a-z0-9-]+\|/ { sub(/\[.*/, "", $2); gsub(/\|/, " ", $2); print $2 }
        inside && substr($0, 29) ~ /^[a-z-]+: / { name = substr($0, 29); sub(/:.*/, "", name); print name }'
}

_strata() {
    local program=${1/#\~\//$HOME/} word=$2 previous=$3 command=${COMP_WORDS[1]} words
    if ((COMP_CWORD == 1)) || [[ $command == help ]]; then
        words="$("$program" --help | awk '/^  / { print $1 }') --help --version"
    elif [[ $word == -* ]]; then
        words="$("$program" "$command" --help | sed -n 's/^  \(-., \)\{0,1\}\(--[a-z0-9-]*\).*/\2/p') --help"
    elif [[ $previous == --method ]]; then
        words=$("$program" scale --help | _strata_values --method)
    elif [[ $previous == generate ]]; then
        words=$("$program" generate --help | _strata_values NAME)
    elif [[ $previous == run ]]; then
        words="$("$program" run --list | awk '/^  / { print $1 }') $(compgen -f -X '!*.ini' -- "$word")"
    else
        words=$("$program" "$command" --help | _strata_values "$previous")
    fi 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

# Where nothing is offered, bash completes file names.
complete -o default -F _strata strata
