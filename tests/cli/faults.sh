# shellcheck shell=bash
# Every command that writes files, on a full disk, short of memory, into a closed pipe, and interrupted.
source "$ROOT/tests/support/video.sh"
source "$ROOT/tests/support/study.sh"

# Each line is a command, its input, and the rest of its words. OUT is the output that fails; every other file
# that it writes is in out/ too.
WRITERS='encode in/a.y4m -o OUT.stv --preset fast --qp 10 --log out/log.csv
encode in/a.y4m -o out/a.stv --preset fast --qp 51 --recon OUT.y4m
encode in/a.y4m -o /dev/null --preset fast --qp 51 --log OUT.csv
decode in/a.stv -o OUT.y4m --log out/log.csv
decode in/a.stv -o /dev/null --log OUT.csv
decode in/a.h261 -o OUT.yuv
extract in/a.stv -o OUT.stv
channel in/a.stv -o OUT.stv --loss 0
info in/a.stv --blocks OUT.csv
scale in/a.y4m -o OUT.y4m
transcode in/a.h261 -o OUT.h263 --quant 2 --log out/log.csv
transcode in/a.jpg -o OUT.jpg --quality 100
compare in/a.y4m in/a.y4m --metrics psnr --log OUT.csv'
# These have no one name that standard output could stand for.
PATTERN_WRITERS='decode in/a.stv -o out/layer%d.y4m --layer all
decode in/a.stv -o out/frame%d.png --frames 3'

make_inputs() {
    mkdir in out
    clip in/a.y4m 48x32 30
    strata encode in/a.y4m -o in/a.stv --quiet --preset fast --qp 10 --packet-size 500
    ff -i in/a.y4m -frames:v 3 -s cif in/a.h261 -frames:v 1 -s cif in/a.jpg
}

# each_writer LINES OUT CHECK: calls CHECK with the words of each line.
each_writer() {
    local words
    while read -ra words <&3; do
        echo "== ${words[*]}"
        "$3" "${words[@]/#OUT/$2}"
        rm -rf out && mkdir out
    done 3<<<"$1"
}

# make_earlier_outputs WORD...: runs the command, and marks what it wrote.
make_earlier_outputs() {
    local file
    run 0 strata "$@"
    for file in out/*; do
        echo earlier >>"$file"
    done
    cksum out/* >earlier
}

assert_earlier_outputs() {
    assert_same_file earlier <(shopt -s dotglob && cksum out/*)
}

# The disk fills at the first KiB, and at the last one of the largest output, when the others are complete.
check_full_disk() {
    local kib largest
    make_earlier_outputs "$@"
    largest=$(stat -c %s out/* | sort -n | tail -n 1)
    for kib in 1 $(((largest - 9) / 1024)); do
        (ulimit -f "$kib" && refuses 1 "File too large" strata "$@")
        assert_earlier_outputs
    done
}

test_a_full_disk_leaves_the_earlier_outputs() {
    make_inputs
    each_writer "$WRITERS"$'\n'"$PATTERN_WRITERS" out/a check_full_disk
}

# with_memory KIB WORD...
with_memory() (
    ulimit -d "$1" && exec "$STRATA" "${@:2}"
)

# test_out_of_memory.c fails each allocation of the library. This takes in the files and the commands, coarsely.
check_little_memory() {
    local kib=$least_kib
    until with_memory "$kib" "$@" --threads 1 >stdout 2>stderr; do
        assert_equal $? 1
        [[ $(<stderr) =~ ^[^$'\n']*memory$ && ! $(ls -A out) ]] || fail "with $kib KiB: $(cat stderr; ls -A out)"
        kib=$((kib + kib / 8))
    done
}

test_running_out_of_memory_gets_one_line() {
    [[ $TEST_CC != *-fsanitize=* ]] || { echo "the sanitizers need more memory" && exit 77; }
    local least_kib=256
    until with_memory $least_kib --version &>/dev/null; do
        least_kib=$((least_kib + 128))
    done
    make_inputs
    each_writer "$(sort -u -k 1,1 <<<"$WRITERS" && grep png <<<"$PATTERN_WRITERS")" out/a check_little_memory
}

# into_closed_pipe COMMAND...
into_closed_pipe() {
    local reader writer
    exec {reader}<>in/pipe
    exec {writer}>in/pipe {reader}<&-
    "$@" >&"$writer"
}

check_closed_pipe() {
    (refuses 1 "standard output: cannot write to it: the pipe was closed" into_closed_pipe strata "${@/#-.*/-}")
    assert_equal "$(ls -A out)" ""
}

test_a_closed_pipe_is_an_error_and_leaves_no_other_output() {
    make_inputs
    mkfifo in/pipe
    printf '%s\n' kbps,psnr 100,30 200,33 400,36 800,39 >in/a.csv
    each_writer "$WRITERS
info in/a.stv
info in/a.stv --json --blocks out/blocks.csv
compare in/a.y4m in/a.y4m --metrics psnr --log out/log.csv
bdrate in/a.csv in/a.csv
generate bars -o - --size qcif --frames 1
sequences
run --list
encode --help" - check_closed_pipe
}

has_unfinished_file() {
    compgen -G 'out/.strata-*' >/dev/null
}

# interrupt SIGNAL PROCESS: it says so once, and ends by that signal, so that a calling script stops too.
interrupt() {
    local status=0
    kill -"$1" "$2"
    wait "$2" || status=$?
    assert_equal "$(kill -l $status)" "$1"
    assert_equal "$(cat stderr)" "strata: interrupted; no unfinished file is kept"
}

# The input is a pipe that stays open, so the command cannot finish first.
check_interrupt() {
    local pipe process
    [[ $1 != info ]] || return 0 # it opens its output only at the end of its input
    make_earlier_outputs "$@"
    exec {pipe}<>in/pipe
    "$STRATA" "$1" - "${@:3}" <in/pipe 2>stderr &
    process=$!
    # A stream of H.261 is timed by its first 64 KiB.
    if [[ $2 == *.h261 ]]; then cat "$2"{,,,,,,,}; else cat "$2"; fi >&"$pipe"
    eventually has_unfinished_file
    interrupt "${signals[0]}" $process
    exec {pipe}>&-
    signals=("${signals[@]:1}" "${signals[0]}")
    assert_earlier_outputs
}

test_an_interrupt_leaves_the_earlier_outputs() {
    local signals=(INT TERM HUP QUIT XCPU)
    make_inputs
    mkfifo in/pipe
    ulimit -c 0
    set -m # or the shell would have its background jobs ignore SIGINT
    each_writer "$WRITERS"$'\n'"${PATTERN_WRITERS/ --frames 3/}" out/a check_interrupt
}

test_a_download_to_a_full_disk() {
    need curl
    mkdir in out
    clip in/foreman_cif.y4m 48x32 3
    check_full_disk sequences foreman_cif -o out/a.y4m --mirror "file://$PWD/in"
}

test_a_screenshot_to_a_full_disk() {
    [[ -e $BUILD/strata-view ]] || need strata-view
    mkdir in out
    clip in/a.y4m 48x32 30
    check_full_disk view in/a.y4m --preset fast --screenshot out/a.png --window 640x400
}

test_a_study_keeps_its_report_on_a_full_disk_and_when_interrupted() {
    study 'qp = 1, 2'
    copying_codec
    strata run s.ini -o out -q
    cp out/report.html earlier.html
    (ulimit -f $(($(file_size earlier.html) / 1024 - 1)) && refuses 1 "File too large" strata run s.ini -o out -q)
    assert_same_file out/report.html earlier.html

    touch hang-3
    "$STRATA" run s.ini -o out --set qp=1,2,3 -q 2>stderr &
    eventually test -s hanging
    interrupt TERM $!
    eventually has_ended "$(cat hanging)"
    assert_same_file out/report.html earlier.html
    assert_equal "$(wc -l <stderr) $(find out -name '.strata-*')" "1 "
}
