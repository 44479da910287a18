#!/usr/bin/env bash
# Names each part of the format that none of the given streams uses, and fails if there is one.
# Usage: coverage.sh /path/to/conformance-survey NAME.stv...
set -euo pipefail

features=(
    "structure "{low-delay,random-access,intra} "frame type "{I,P,B} "temporal layer "{0..4}
    "layers "{1,8} "quality layers" "extracted layers" "extracted temporal layers" "odd size"
    "inter-layer "{off,texture,band,all}
    "method "{merge,merge-direct,truncate,truncate-merge,box,bilinear,lanczos}
    "transform "{8x8,4x4,adaptive} "transform size "{2,4,8,16}
    "mode "{intra,temporal,texture,mixed,band} "intra quarters" "skipped block"
    "superblock "{16,32,64} "block "{64x64,64x32,32x64,32x32,32x16,16x32,16x16,16x8,8x16,8x8}
    "motion from the layer below" "two vectors" "vector between samples"
    "depth "{8,10,12} "chroma format "{0..3} "ratio "{2,3:2} "negative QP" "repeated layer" "times"
    "upsampler "{8-tap,split,zero-pad,bilinear,lanczos}
    "basis "{dct,dst,flipped-dst,identity}" "{across,down,"at size "{4,8,16}}
    "optical flow" "affine motion" "weighted prediction" "superblock without band correction"
    "refresh "{above,without}" a base" "layer left out"
    "QP that varies within a frame" "dependent quantisation of deep video"
)
used=$("$@" | awk '!seen[$0]++')

# The survey tells the state of every tool that the header has a bit for.
while read -r _ bit _; do
    features+=("tool $bit "{on,off})
done < <(grep '^tool ' <<<"$used")

status=0
for feature in "${features[@]}"; do
    grep -qxF "$feature" <<<"$used" || { echo "No stream uses: $feature" >&2 && status=1; }
done
exit $status
