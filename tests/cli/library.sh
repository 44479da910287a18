# shellcheck shell=bash
# libstrata as another program sees it.

test_only_strata_symbols_are_visible() {
    nm --defined-only --extern-only "$BUILD/libstrata.a" | awk 'NF == 3 && $3 !~ /^__odr_asan/ { print $3 }' | sort >static
    nm --defined-only --dynamic "$BUILD/libstrata.so" | awk '$3 !~ /^__odr_asan/ { print $3 }' | sort >shared
    assert_contains static strata_version
    assert_equal "$(sed /^strata_/d static)" ""
    assert_same_file static shared
}
