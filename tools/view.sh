#!/usr/bin/env bash
# Opens a clip in the viewer: the one of `make demo`, coded live so that every key works.
# Usage: [VIEW_CLIP=file] view.sh BUILD_FOLDER
set -euo pipefail

clip=${VIEW_CLIP:-}
if [[ -z $clip ]]; then
    mkdir -p "$1/demo"
    clip=$1/demo/scene.y4m
    [[ -e $clip ]] || "$1/strata" generate scene -o "$clip" --size scif --frames 60
fi
exec "$1/strata" view --play -- "${clip/#\~\//$HOME/}"
