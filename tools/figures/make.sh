#!/usr/bin/env bash
# Remakes the figures of the docs from generated pictures. `make figures` calls it with the build folder.
set -euo pipefail

build=$1 figures=docs/figures
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"$build/merge-figure" >"$figures/merge.svg"

# grey CLIP WIDTH HEIGHT: the luma of its first frame, which keeps the PNG files small.
grey() {
    "$build/strata" generate "$1" -o "$scratch/frame.yuv" --size "$2x$3" --frames 1
    printf 'YUV4MPEG2 W%d H%d F30:1 Cmono XCOLORRANGE=FULL\nFRAME\n' "$2" "$3"
    head -c $(($2 * $3)) "$scratch/frame.yuv"
}

grey zoneplate 256 256 >"$scratch/zone.y4m"
grey scene 192 160 >"$scratch/scene.y4m"
for method in merge truncate lanczos box; do
    "$build/strata" scale "$scratch/zone.y4m" -o "$figures/zone-$method.png" --method $method
    "$build/strata" scale "$scratch/scene.y4m" -o - --factor 4 --method $method |
        "$build/strata" scale - -o "$figures/trip-$method.png" --factor 4 --method $method --up
done

# screenshot NAME OPTIONS...: in 256 colours, to keep the file small.
screenshot() {
    "$build/strata" view "$scratch/scene.y4m" --gop random-access --frame 24 "${@:2}" --screenshot - |
        ffmpeg -v error -y -i - -vf 'split[a][b];[a]palettegen=reserve_transparent=0[p];[b][p]paletteuse=dither=none' \
            "$figures/$1.png"
}

"$build/strata" generate scene -o "$scratch/scene.y4m" --size scif --frames 49
screenshot viewer --overlay grid
screenshot viewer-merge --view merge --at 250,330
