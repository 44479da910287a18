#!/usr/bin/env bash
# run.sh SECONDS FUZZER...: runs one after another, and fails if any finds a fault. `make fuzz` calls it.
# With 0 seconds, each only goes through the inputs that it has.
#
# Beside each program fuzz_NAME lies a folder NAME: its seeds, the corpus that later runs go on from, the log,
# and the inputs that showed a fault.
set -euo pipefail

length=-max_total_time=$1
(($1 > 0)) || length=-runs=0
shift
(($#)) || { echo "no fuzzer has that name; see tests/fuzz/" >&2 && exit 2; }
# ASan's usual 256 MiB of quarantine would make every allocation a page fault.
export ASAN_OPTIONS=quarantine_size_mb=32 UBSAN_OPTIONS=print_stacktrace=1

failed=0
for fuzzer; do
    name=${fuzzer##*/fuzz_}
    folder=$(dirname "$fuzzer")/$name
    rm -rf "$folder/seeds"
    mkdir -p "$folder/corpus"
    "$(dirname "$0")/seeds.sh" "$name" "$folder/seeds"
    if "$fuzzer" "$length" -max_len=4096 -timeout=60 -artifact_prefix="$folder/" \
        "$folder/corpus" "$folder/seeds" >"$folder/log" 2>&1; then
        echo "ok   $name: $(tail -n 1 "$folder/log")"
    else
        grep -av '^#[0-9]' "$folder/log" | tail -n 40
        echo "FAIL $name: to see it again, give that input to $fuzzer"
        failed=1
    fi
done
exit $failed
