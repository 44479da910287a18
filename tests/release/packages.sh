# shellcheck shell=bash
# From a clone, the tarball and the Debian package to a working installation, with the sources gone.
# `make test-release` runs it on the last commit. It compiles everything once, and the library again for pip.
source "$ROOT/tests/support/installed.sh"
source "$ROOT/tests/support/python.sh"

build() {
    make -s -j"$(nproc)" BUILD=build CFLAGS=-O0 "$@"
}

test_clone_tarball_and_debian_package() {
    local origin tree
    git clone -q "$ROOT" clone
    build -C clone install dist deb PREFIX="$PWD/from-clone"
    dpkg-deb -x clone/build/strata_*.deb from-deb
    dpkg-deb -f clone/build/strata_*.deb Depends >depends
    assert_contains depends libsdl2

    # The tarball has the clone's sources, so it can have its objects. It is linked as if SDL2 were missing.
    tar -xmf clone/build/strata-*.tar.gz
    tree=$(echo strata-*)
    diff -r -x .git -x build clone "$tree"
    mkdir "$tree/build"
    cp -r clone/build/obj "$tree/build"
    printf '#!/bin/sh\ncase "$*" in *sdl2*) exit 1 ;; esac\nexec pkg-config "$@"\n' >no-sdl2
    chmod +x no-sdl2
    build -C "$tree" install PREFIX="$PWD/from-tarball" PKG_CONFIG="$PWD/no-sdl2"
    rm -rf clone "$tree"

    test -x from-clone/bin/strata-view
    test -x from-deb/usr/bin/strata-view
    test ! -e from-tarball/bin/strata-view
    for origin in "$PWD"/{from-clone,from-deb/usr,from-tarball}; do
        cd "$(mktemp -d -p "$origin")" || return
        assert_installation_works "$origin"
    done
}

test_pip_installs_from_a_git_url() {
    python_with numpy pip setuptools wheel
    env -u BUILD CFLAGS=-O0 "$PYTHON" -m pip -q install --no-index --no-deps --no-build-isolation --target site "git+file://$ROOT"
    PYTHONPATH=site "$PYTHON" -c 'import numpy, strata
grey = numpy.full((16, 16), 99, numpy.uint8)
assert strata.compare([grey], strata.decode(strata.encode([grey], chroma=400)))["psnr_y"] > 40'
}
