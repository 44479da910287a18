# shellcheck shell=bash
# libstrata as another program sees it.

test_only_strata_symbols_are_visible() {
    nm --defined-only --extern-only "$BUILD/libstrata.a" | awk 'NF == 3 && $3 !~ /^__odr_asan/ { print $3 }' | sort >static
    nm --defined-only --dynamic "$BUILD/libstrata.so" | awk '$3 !~ /^__odr_asan/ { print $3 }' | sort >shared
    assert_contains static strata_version
    assert_equal "$(sed /^strata_/d static)" ""
    assert_same_file static shared
}

test_the_example_builds_against_both_libraries() {
    local compile
    read -ra compile <<<"$TEST_CC -std=c11 -Wall -Wextra -Werror"
    "${compile[@]}" -I"$ROOT/include" "$ROOT/examples/roundtrip.c" "$BUILD/libstrata.a" -lz -lm -pthread -o static
    "${compile[@]}" -I"$ROOT/include" "$ROOT/examples/roundtrip.c" -L"$BUILD" -lstrata -o shared
    ./static >report
    assert_equal "$(awk '$(NF - 1) > 35' report | wc -l)" 24
    assert_contains report "frame 7 layer 0: 44x36"
    assert_same_file report <(LD_LIBRARY_PATH=$BUILD ./shared)
}
