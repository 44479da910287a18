# shellcheck shell=bash
# Small studies for the tests of strata run.

# study KEY=VALUE-OR-SECTION...: writes s.ini, on a tiny generated clip.
study() {
    printf '%s\n' '[study]' 'clips = generated:scene:64x48' 'frames = 3' "$@" >s.ini
}

# cell FILE COLUMN NAME=VALUE...: that column of the rows that match. No cell may hold a comma.
cell() {
    awk -F , -v wanted="$2" -v terms="$(printf '%s,' "${@:3}")" '
        NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; count = split(terms, term) - 1; next }
        {
            for (i = 1; i <= count; i++) {
                name = substr(term[i], 1, index(term[i], "=") - 1)
                if ($at[name] != substr(term[i], length(name) + 2)) next
            }
            print $at[wanted]
        }' "$1"
}

# A codec of sorts, whose stream is the clip itself. It notes its calls, and obeys files named by the QP.
copying_codec() {
    cat >copy.sh <<'END'
#!/bin/sh
echo "$3" >>calls
[ ! -e "fail-$3" ] || { echo "it broke at $3" >&2 && exit 7; }
[ ! -e "hang-$3" ] || { echo $$ >hanging && exec sleep 100; }
cp "$1" "$2"
END
    chmod +x copy.sh
    printf '%s\n' '[config copy]' 'command = ./copy.sh {input} {output} {qp}' 'decoder = cp {input} {output}' >>s.ini
}

# eventually COMMAND...: waits up to a minute for it to succeed.
eventually() {
    local try
    for ((try = 0; try < 1200; try++)); do
        "$@" && return
        sleep 0.05
    done
    fail "never true: $*"
}

# Also true of a process that has ended but was not yet waited for.
has_ended() {
    ! grep -qs '^State:[[:space:]]*[^Z[:space:]]' "/proc/$1/status"
}

# job_of NAME=VALUE...: the folder of the job of those rows.
job_of() {
    echo "out/jobs/$(cell out/results.csv job "$@" | head -n 1)"
}
