# shellcheck shell=bash
# Loaded into every command-line test by tests/run.sh, which sets STRATA, BUILD, ROOT and TEST_CC.

trap 'echo "line $LINENO: failed: $BASH_COMMAND" >&2' ERR

strata() {
    "$STRATA" "$@"
}

fail() {
    echo "$*" >&2
    local depth=0
    while caller $depth >&2; do
        depth=$((depth + 1))
    done
    exit 1
}

# need PROGRAM...: skips the test where one is not installed.
need() {
    local program
    for program; do
        command -v "$program" >/dev/null || { echo "needs $program" && exit 77; }
    done
}

# run STATUS COMMAND...: checks the exit status, and leaves the output in the files stdout and stderr.
run() {
    local expected=$1 status=0
    shift
    "$@" >stdout 2>stderr || status=$?
    ((status == expected)) || fail "$*: exit status $status, not $expected: $(cat stderr)"
}

# refuses STATUS TEXT COMMAND...: it fails with one line that contains TEXT, and leaves no new file.
refuses() {
    local expected=$1 text=$2 before
    shift 2
    touch stdout stderr
    before=$(ls -A)
    run "$expected" "$@"
    assert_contains stderr "$text"
    [[ $(wc -l <stderr) == 1 ]] || fail "$*: not one line: $(cat stderr)"
    assert_equal "$(ls -A)" "$before"
}

# assert_equal ACTUAL EXPECTED
assert_equal() {
    [[ $1 == "$2" ]] || fail "got '$1', not '$2'"
}

# assert_contains FILE TEXT
assert_contains() {
    grep -qaF -- "$2" "$1" || fail "'$2' is not in $1: $(head -c 2000 "$1")"
}

# assert_lacks FILE TEXT
assert_lacks() {
    if [[ ! -e $1 ]] || grep -qaF -- "$2" "$1"; then
        fail "'$2' is in $1: $(head -c 2000 "$1")"
    fi
}

assert_same_file() {
    cmp -- "$1" "$2" || fail "$1 and $2 differ"
}

# assert_true "EXPRESSION": arithmetic in awk, such as "$psnr > 40.5".
assert_true() {
    awk "BEGIN { exit !($1) }" || fail "not true: $1"
}

# assert_near ACTUAL EXPECTED TOLERANCE
assert_near() {
    assert_true "($1) - ($2) <= $3 && ($2) - ($1) <= $3"
}

file_size() {
    wc -c <"$1"
}

# csv_column FILE NAME: the values of a column, one a line.
csv_column() {
    awk -F , -v name="$2" 'NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) column = i; if (!column) exit 1 }
        NR > 1 { print $column }' "$1"
}
