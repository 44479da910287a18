# shellcheck shell=bash
# make install and uninstall, from the build under test. tests/release/ has the slow checks of the packages.
source "$ROOT/tests/support/installed.sh"

prefix=$PWD/stage/opt/strata

# staged GOAL [VARIABLE=VALUE...]: builds nothing.
staged() {
    MAKEFLAGS='' make -s -C "$ROOT" -o all BUILD="$BUILD" DESTDIR="$PWD/stage" PREFIX=/opt/strata "$@"
}

module() {
    PKG_CONFIG_LIBDIR=$prefix/lib/pkgconfig pkg-config --define-variable=prefix="$prefix" "$@" strata
}

test_the_installed_programs_work_and_uninstall_removes_only_them() {
    staged install
    [[ ! -e $BUILD/strata-view ]] || test -x "$prefix/bin/strata-view"
    assert_installation_works "$prefix"
    staged uninstall
    assert_equal "$(find "$prefix" -mindepth 1 ! -type d -o -path "$prefix/*strata*")" ""

    staged install PREFIX="/my programs"
    touch "stage/my programs/share/strata/studies/mine.ini"
    staged uninstall PREFIX="/my programs"
    assert_equal "$(find stage ! -type d)" "stage/my programs/share/strata/studies/mine.ini"
    run 2 staged install PREFIX=relative
    assert_contains stderr "absolute"
}

test_the_example_builds_through_pkg_config_against_both_libraries() {
    local compile shared static
    staged install
    assert_equal "$(head -n 1 "$prefix/lib/pkgconfig/strata.pc")" prefix=/opt/strata
    read -ra compile <<<"$TEST_CC -std=c11 -Wall -Wextra -Werror"
    read -ra shared <<<"$(module --cflags --libs)"
    read -ra static <<<"$(module --cflags --libs --static)"
    "${compile[@]}" "$ROOT/examples/roundtrip.c" "${shared[@]}" -o shared
    "${compile[@]}" "$ROOT/examples/roundtrip.c" "${static[@]/#-lstrata/-l:libstrata.a}" -o static
    assert_contains shared libstrata.so.1
    assert_lacks static libstrata.so
    ./static >report
    assert_equal "$(awk '$(NF - 1) > 35' report | wc -l)" 24
    assert_contains report "frame 7 layer 0: 44x36"
    assert_same_file report <(LD_LIBRARY_PATH=$prefix/lib ./shared)
}

test_the_version_is_the_same_everywhere() {
    local version
    staged install
    version=$(module --modversion)
    assert_equal "$(strata --version)" "strata $version"
    assert_contains "$ROOT/CITATION.cff" "version: $version"
    assert_contains "$prefix/share/man/man1/strata.1" "strata $version"
    assert_equal "$(readlink "$prefix/lib/libstrata.so.${version%%.*}")" "libstrata.so.$version"
}

test_the_man_page_has_every_word_of_the_help() {
    local command
    "$ROOT/tools/install/manual.sh" "$STRATA" | sed 's/\\&//g; s/\\-/-/g' | tr -d ' \n' >page
    for command in encode transcode run; do
        strata $command --help | sed 's/^Usage: //' | tr -s ' \n' '\n' | sort -u >words
        assert_equal "$(awk 'NR == 1 { page = $0; next } !index(page, $0)' page words)" ""
    done
    assert_contains page ".TP.B--inter-layeroff|texture|band|allprediction"
    assert_contains page ".TP.B-o,--outputOUT.stvthestream"
}

# offered WORD...: what Tab offers after these words; the last is the one being typed.
offered() {
    COMP_WORDS=("$STRATA" "$@") COMP_CWORD=$#
    _strata "$STRATA" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    echo "${COMPREPLY[*]}"
}

test_completion_follows_the_options() {
    source "$ROOT/tools/install/completion.sh"
    assert_equal "$(offered e)" "encode extract"
    assert_equal "$(offered encode --q)" "--quiet --quality-layers --qp"
    assert_equal "$(offered encode --gop '')" "low-delay random-access intra"
    assert_equal "$(offered encode --transform '')" "8x8 4x4 adaptive"
    assert_equal "$(offered encode --method tr)" "truncate truncate-merge"
    assert_equal "$(offered generate z)" zoneplate
    assert_equal "$(offered run scali)" scaling
    assert_equal "$(offered decode -o '')" ""
}
