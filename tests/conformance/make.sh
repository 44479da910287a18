#!/usr/bin/env bash
# Makes streams/format-N/ for the newest format: NAME.stv, and in pictures.md5 the checksum of each layer K as raw
# YUV, NAME.K.yuv.
# The checksums are of the encoder's own pictures, so no decoder vouches for itself.
# Usage: make.sh BUILD_FOLDER
set -euo pipefail

MOST_BYTES=250000

build=$(cd "$1" && pwd)
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

strata() {
    "$build/strata" "$@" --quiet
}

# stream NAME CLIP SIZE FRAMES OPTION...
stream() {
    strata generate "$2" -o clip.y4m --size "$3" --frames "$4"
    strata encode clip.y4m -o "$1.stv" --recon "$1.%d.yuv" "${@:5}"
}

# extracted NAME FROM TOP-LAYER TOP-TEMPORAL-LAYER FRAME-STEP: its pictures are some of those of FROM.
extracted() {
    local layer bytes frame
    strata extract "$2.stv" -o "$1.stv" --layer "$3" --temporal "$4"
    for ((layer = 0; layer <= $3; layer++)); do
        bytes=$(($(wc -c <"$2.$layer.yuv") / HIERARCHY_FRAMES))
        for ((frame = 0; frame < HIERARCHY_FRAMES; frame += $5)); do
            dd if="$2.$layer.yuv" bs=$bytes skip=$frame count=1 status=none
        done >"$1.$layer.yuv"
    done
}

stream default scene 176x144 10 --qp 35
stream slow scene 192x128 9 --qp 30 --preset slow
stream fast scene 128x96 9 --qp 32 --preset fast
stream large-blocks scene 384x256 9 --qp 44 --preset slow --layers 2
stream single-layer scene 128x96 9 --qp 30 --preset slow --layers 1
stream fine-detail zoneplate 48x48 3 --qp 24 --preset slow --layers 2
stream sharp-edges bars 128x96 9 --qp 22 --preset slow

HIERARCHY_FRAMES=19
stream random-access scene 128x96 $HIERARCHY_FRAMES --qp 30 --gop random-access --preset slow
stream temporal-layers scene 96x64 $HIERARCHY_FRAMES --qp 32 --temporal-layers 3
extracted extracted-base random-access 0 4 1
extracted extracted-quarter-rate random-access 1 2 4
extracted extracted-half-rate temporal-layers 2 1 2
stream intra scene 96x64 2 --qp 28 --gop intra --transform adaptive
stream key-frames scene 64x48 14 --qp 34 --gop random-access --keyint 6
stream quality-layers scene 96x64 5 --layers 2 --quality-layers 3 --qp 36,38,32,26
stream eight-layers scene 130x98 3 --layers 5 --quality-layers 4 --qp 30,32,34,36,44,40,36,32

for mode in off texture band; do
    stream inter-layer-$mode scene 96x64 5 --qp 30 --inter-layer $mode
done
stream transform-4x4 scene 96x64 5 --qp 30 --transform 4x4
stream transform-mixed scene 96x64 5 --qp 30 --transform adaptive,4x4,8x8
stream methods-truncate scene 96x80 4 --qp 32 --method truncate,truncate-merge
stream methods-direct scene 96x80 4 --qp 32 --method merge-direct
stream methods-filters scene 112x80 4 --qp 32 --layers 4 --method lanczos,bilinear,box

stream odd-size scene 75x51 6 --qp 28 --preset slow
stream one-sample bars 1x1 3
stream narrow scene 3x131 4 --qp 24
stream finest scene 24x18 3 --qp 0 --layers 2 --transform adaptive
stream coarsest zoneplate 96x64 4 --qp 51
stream rate-control scene 96x64 12 --bitrate 60

printf '%s\n' frame,option,value 2,refresh,0 3,layer-off,2 5,refresh,1 6,layer-on,2 7,layer-off,0 9,layer-on,0 >control.csv
stream layers-off-and-on scene 64x48 11 --qp 34 --control control.csv
stream k-svc scene 64x48 10 --qp 34 --k-svc on --switch-period 4

stream small-packets scene 128x96 5 --qp 30 --packet-size 100
stream large-packets scene 176x144 3 --qp 34 --packet-size 600 --gop random-access
stream no-filters scene 96x64 5 --qp 32 --deblock off --wiener off --max-block 32
stream few-tools scene 96x64 5 --qp 32 --base-motion off --temporal-motion off --bi-prediction off \
    --shared-contexts off --subpel off --partitions off --intra-directions off --max-block 16 --references 1 \
    --block-qp off --transform-types off --optical-flow off --weighted-prediction off --band-switch off \
    --overlap off --affine off --grid-filters off --level-bias off

stream deep scene 96x64 5 --qp 30 --depth 10 --preset slow --checksum on
stream deep-finest scene 24x18 3 --qp -12 --depth 12 --chroma 444 --layers 2 --transform adaptive
stream chroma-400 scene 75x51 4 --qp 30 --chroma 400
stream chroma-422 scene 75x51 4 --qp 30 --chroma 422 --depth 10 --transform 4x4,adaptive,8x8
stream chroma-444 scene 75x51 4 --qp 30 --chroma 444 --gop random-access
stream ratio-mixed scene 146x98 5 --qp 32 --ratio 3:2,2 --preset slow
stream ratio-deep scene 75x51 4 --qp 30 --ratio 3:2 --depth 12 --chroma 422
stream frame-step scene 96x64 11 --qp 32 --frame-step 4,2,1 --checksum on --gop random-access
stream extensions scene 112x80 4 --qp 32 --layers 5 --predictors none --upsampler split,zero-pad,bilinear,lanczos
ffmpeg -v error -i clip.y4m -vf 'setpts=N*N/30/TB' -vsync passthrough -c:v ffv1 -color_primaries bt2020 \
    -color_trc smpte2084 timed.mkv
strata encode timed.mkv -o timed.stv --recon timed.%d.yuv --qp 36 --layers 1

strata generate scene -o clip.y4m --size 96x64 --frames 9
ffmpeg -v error -i clip.y4m -vf fade=out:0:12 fade.y4m
strata encode fade.y4m -o fade.stv --recon fade.%d.yuv --qp 30 --gop random-access
strata encode fade.y4m -o fade-deep.stv --recon fade-deep.%d.yuv --qp 32 --gop random-access --depth 10 --layers 1

# Something like text: dark strokes, one sample wide, that scroll over a plain page.
ffmpeg -v error -i clip.y4m -frames:v 4 \
    -vf "geq=lum='if(lt(mod(X*X*7+floor((Y+N)/3)*(X+5)*13,11),3)*lt(mod(Y+N,12),9)*lt(X,80),16,235)':cb=128:cr=128" text.y4m
strata encode text.y4m -o text.stv --recon text.%d.yuv --qp 34 --layers 2

# Over another codec's base, which libstrata alone cannot decode.
mkdir external
(
    cd external
    stream h263 scene 256x192 5 --qp 40 --layers 2 --base h263
    strata generate scene -o clip.y4m --size 102x76 --frames 9
    strata encode clip.y4m -o h264.mp4 --recon h264.%d.yuv --qp 34 --layers 2 --gop random-access --keyint 6
    strata encode clip.y4m -o hevc.mp4 --recon hevc.%d.yuv --qp 36 --layers 2 --base hevc --depth 10 --ratio 3:2
    md5sum -- *.yuv | LC_ALL=C sort -k 2 >pictures.md5
    rm ./*.yuv clip.y4m
)

version=$(od -An -j 4 -N 1 -t u1 default.stv | tr -d ' ')
folder=$here/streams/format-$version
if ((version <= $(sed -n 's/.*RELEASED_FORMAT_VERSION = \([0-9]*\),.*/\1/p' "$here/../../layers/stream/header.h"))); then
    echo "Format $version has been released, so its streams stay as they are." >&2 && exit 1
fi
"$here/coverage.sh" "$build/conformance-survey" ./*.stv
md5sum -- *.yuv | LC_ALL=C sort -k 2 >pictures.md5
bytes=$(cat ./*.stv pictures.md5 external/* | wc -c)
((bytes <= MOST_BYTES)) || { echo "The set takes $bytes bytes, more than $MOST_BYTES." >&2 && exit 1; }
rm -rf "$folder"
mkdir "$folder"
cp -r ./*.stv pictures.md5 external "$folder"
echo "conformance: the set takes $bytes bytes"
"$here/check.sh" "$build/conformance-decode"
