#!/usr/bin/env bash
# tools/results.sh FOLDER [NAME...]: measures the tables of the README and the docs again, and rewrites them.
#
# FOLDER has the clips of tools/clips.sh. A table stands between the lines <!-- NAME/TABLE --> and <!-- end -->.
# It comes from the command `strata run STUDY -o NAME ...` that stands, indented, on any of the pages. A chart
# that has the name of a figure in docs/figures/ replaces it. Given NAMEs, only those commands are run.
#
# The reports stay in RESULTS, by default build/doc-results/, so a second call does only what has changed; a job
# that is kept keeps its times too. ARGS is added to every command, as in ARGS="--frames 3" for a quick trial.
# PAGES names other pages.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
build=$(cd "${BUILD:-$root/build}" && pwd)
results=${RESULTS:-$build/doc-results}
pages=("$root/README.md" "$root"/docs/*.md)
[[ -z ${PAGES:-} ]] || read -r -a pages <<<"$PAGES"
[[ -d ${1:-} ]] || { echo "usage: tools/results.sh FOLDER [NAME...]" >&2 && exit 2; }

# With its lines joined.
command_of() {
    local found
    found=$(sed -e ':more' -e '/\\$/ { N; s/\\\n *//; b more' -e '}' "${pages[@]}" |
        grep -E "^    strata run [^ ]+ -o $1( |\$)" | sort -u)
    [[ -n $found && $found != *$'\n'* ]] || { echo "the pages need one command with -o $1" >&2 && return 1; }
    echo "${found#    }"
}

# One job at a time, since the tables have times.
measure() {
    (cd "$results" && PATH=$build:$PATH bash -c "$2 --jobs 1 --quiet ${ARGS:-}")
    jq -r '"Strata \(.version), on: \(.processor)."' "$results/$1/provenance.json" >"$results/$1/tables/machine.md"
}

# rewrite NAME PAGE: fails, and leaves the page alone, if the study has not written a table that the page names.
rewrite() {
    NAME=$1 TABLES=$results/$1/tables awk '
        /^<!-- end -->$/ { skipping = 0 }
        !skipping { print }
        index($0, "<!-- " ENVIRON["NAME"] "/") == 1 {
            skipping = 1
            file = ENVIRON["TABLES"] substr($2, index($2, "/")) ".md"
            print ""
            for (lines = 0; (getline line <file) > 0; lines++) print line
            print ""
            close(file)
            if (!lines) { print "there is no " file >"/dev/stderr"; exit 1 }
        }' "$2" >"$results/page.md"
    cmp -s "$results/page.md" "$2" || cat "$results/page.md" >"$2"
}

renew_figures() {
    local figure
    for figure in "$(dirname "$2")"/figures/*.svg; do
        [[ ! -e $results/$1/charts/${figure##*/} ]] || cp "$results/$1/charts/${figure##*/}" "$figure"
    done
}

mkdir -p "$results"
ln -sfn "$(cd "$1" && pwd)" "$results/clips"
names=("${@:2}")
((${#names[@]})) || mapfile -t names < <(sed -n 's|^<!-- \([a-z0-9-]*\)/.* -->$|\1|p' "${pages[@]}" | awk '!seen[$0]++')

TIMEFORMAT='%1U + %1S s of CPU'
for name in "${names[@]}"; do
    command=$(command_of "$name")
    echo "$command" >&2
    time measure "$name" "$command"
    for page in "${pages[@]}"; do
        if grep -q "^<!-- $name/" "$page"; then
            rewrite "$name" "$page"
            renew_figures "$name" "$page"
        fi
    done
done
