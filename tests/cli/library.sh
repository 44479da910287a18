# shellcheck shell=bash
# libstrata as another program sees it.

# exported NM-OPTION LIBRARY
exported() {
    nm --defined-only "$@" | awk 'NF == 3 && $3 !~ /^__odr_asan/ { print $3 }' | LC_ALL=C sort
}

# A name may join the list. One may leave it, or change its meaning, only with a new major version.
test_the_exported_symbols_are_those_promised() {
    diff "$ROOT/tests/support/symbols.txt" <(exported --extern-only "$BUILD/libstrata.a")
    diff "$ROOT/tests/support/symbols.txt" <(exported --dynamic "$BUILD/libstrata.so")
}
