#!/usr/bin/env bash
# tools/growth.sh [FRAMES]: runs the streaming commands on a generated clip of that many frames (default 200) and
# on the same clip ten times over. Prints their CPU time and peak memory, and fails if either grows too much.
#
# SIZE is that of the pictures (default cif). It needs GNU time, and ffmpeg to write H.261.
set -euo pipefail

MOST_TIME=13       # times as long; the rest over ten is for noise
MOST_MEMORY=1.1    # times as much
LEAST_SECONDS=0.01 # shorter times say nothing

strata=$(realpath "${BUILD:-$(dirname "$0")/../build}/strata")
frames=${1:-200}
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

mkdir short long
"$strata" generate scene -o short/clip.y4m --size "${SIZE:-cif}" --frames "$frames"
{
    head -n 1 short/clip.y4m
    for _ in {1..10}; do tail -n +2 short/clip.y4m; done
} >long/clip.y4m
for length in short long; do
    ffmpeg -nostdin -v error -i $length/clip.y4m -s cif -qscale:v 6 $length/clip.h261
done

# measure TITLE WORD...: the shell's clock is the finer, but only GNU time tells the memory.
measure() {
    local length TIMEFORMAT='%3U %3S'
    for length in short long; do
        (cd $length && { time command time -o peak -f %M "$strata" "${@:2}" >/dev/null 2>&3; } 3>&2 2>seconds)
    done
    paste {short,long}/{seconds,peak} | awk -v title="$1" -v time=$MOST_TIME -v memory=$MOST_MEMORY -v least=$LEAST_SECONDS '{
        short = $1 + $2; long = $4 + $5
        bad = long > time * (short > least ? short : least) || $6 > memory * $3
        printf "%-22s %7.3f %7.3f %6s %9.1f %7.1f %6.2f%s\n", title, short, long,
            short < least ? "-" : sprintf("%.1f", long / short), $3 / 1024, $6 / 1024, $6 / $3, bad ? "  too much" : ""
        exit bad
    }' || failed=1
}

printf '%-22s %22s %24s\n' "" "seconds of CPU" "MiB of memory"
printf '%-22s %7d %7d %6s %9d %7d %6s\n' frames "$frames" $((10 * frames)) ratio "$frames" $((10 * frames)) ratio
for gop in low-delay random-access; do
    measure "encode, $gop" encode clip.y4m -o $gop.stv --gop $gop --preset fast --log log.csv -q
    measure "decode, $gop" decode $gop.stv -o - -q
done
# Only a stream of many bytes takes long enough to time.
measure "encode, intra" encode clip.y4m -o intra.stv --gop intra --preset fast --qp 4 -q
measure extract extract intra.stv -o - --layer 1 -q
measure "extract --bitrate" extract intra.stv -o - --bitrate 10000 -q
measure transcode transcode clip.h261 -o - --bitrate 64 -q
measure compare compare clip.y4m clip.y4m --log log.csv
exit "${failed:-0}"
