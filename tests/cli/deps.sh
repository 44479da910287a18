# shellcheck shell=bash
# tools/deps.sh, with a list of its own and a PATH on which apt-get and sudo are stand-ins.

# deps_with LIST GROUP
deps_with() {
    local program
    mkdir -p bin
    for program in bash env dirname; do
        ln -sf "$(command -v $program)" bin/
    done
    cp "$ROOT/tools/deps.sh" .
    printf '%s\n' "$1" >packages.txt
    PATH=$PWD/bin ./deps.sh "$2"
}

stand_ins() {
    mkdir bin
    printf '#!/bin/sh\necho "$*" >>calls\n' >bin/apt-get
    printf '#!/bin/sh\nexec "$@"\n' >bin/sudo
    chmod +x bin/*
}

test_only_what_is_missing_is_installed() {
    stand_ins
    deps_with $'build here program:bash\nbuild absent program:absent\nlint other program:other' build
    assert_equal "$(sed -n 's/.*install --no-install-recommends //p' calls)" absent
}

test_nothing_happens_when_all_is_present() {
    stand_ins
    assert_equal "$(deps_with 'build here program:bash' build 2>&1)" ""
    test ! -e calls
}

test_other_systems_get_the_names() {
    run 1 deps_with 'build libabsent-dev module:absent' build
    assert_contains stderr "Debian packages: libabsent-dev"
}
