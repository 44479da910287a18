#!/usr/bin/env bash
# Prints each include that points the wrong way, or each circle of includes, in the tree that it is run in.
# Usage: includes.sh direction|circles
set -euo pipefail

# From the bottom up. A folder may include those before it, but not one that it is joined to.
order="include util dsp layers encoder+decoder transcoder os sequences experiments viewer+cli python tests tools examples"

# A line for each include of the project's own: the file, and the header.
includes() {
    find . -path './build*' -prune -o -name '*.[ch]' -exec grep -HE '^ *# *include *("|<strata/)' {} + |
        sed -E 's,^\./,,; s,: *# *include *", ,; s,: *# *include *<, include/,; s,[">].*,,' | sort
}

direction() {
    includes | awk -v order="$order" '
        function folder(path) { sub(/\/.*/, "", path); return path }
        function complain(why) { print $1 " includes " $2 ": " why; failed = 1 }
        BEGIN {
            for (level = split(order, levels, " "); level > 0; level--)
                for (i = split(levels[level], names, "+"); i > 0; i--) rank[names[i]] = level
        }
        { from = folder($1); to = folder($2) }
        !(from in rank) { complain(from "/ has no place in the order of tools/includes.sh"); next }
        !(to in rank) || $2 ~ /\.\.\// { complain("name it from the top of the tree"); next }
        from != to && rank[to] >= rank[from] { complain(to "/ is not below " from "/") }
        END { exit failed }'
}

# NAME.c and NAME.h count as one, so two files that each call the other are a circle too.
circles() {
    includes | sed -E 's/\.[ch]( |$)/\1/g' | tsort >/dev/null
}

case ${1:-} in
direction) direction ;;
circles) circles ;;
*) echo "Usage: includes.sh direction|circles" >&2 && exit 2 ;;
esac
