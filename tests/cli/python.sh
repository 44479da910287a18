# shellcheck shell=bash
# The Python package. python/tests/ has the tests of what it does.

# python_with MODULE...: sets PYTHON to an interpreter that has them. The first on the PATH may not see Debian's.
python_with() {
    [[ $TEST_CC != *-fsanitize* ]] || { echo "Python cannot load a library with sanitizers" && exit 77; }
    export PYTHONDONTWRITEBYTECODE=1 OPENBLAS_NUM_THREADS=1
    for PYTHON in python3 /usr/bin/python3; do
        ! "$PYTHON" -c 'import sys, importlib.util as u; sys.exit(not all(map(u.find_spec, sys.argv[1:])))' "$@" 2>/dev/null || return 0
    done
    echo "needs Python with $*" && exit 77
}

test_the_package_passes_its_own_tests() {
    python_with numpy pytest
    PYTHONPATH=$BUILD/python "$PYTHON" -m pytest -q -p no:cacheprovider -W error --basetemp=tmp "$ROOT/python/tests"
}

# The wheel is made in a copy, so that the checkout stays as it is, and of the libraries that make has just built.
test_a_wheel_takes_a_clip_to_a_plotted_curve_outside_the_checkout() {
    python_with numpy matplotlib pip setuptools wheel
    mkdir tree
    cp -r "$ROOT"/{pyproject.toml,setup.py,python,include,docs} tree
    MAKE=true "$PYTHON" -m pip -q wheel --no-index --no-deps --no-build-isolation ./tree
    "$PYTHON" -m pip -q install --no-index --no-deps --target site strata-*-py3-none-linux_*.whl
    test -e site/strata/py.typed
    assert_equal "$(grep Requires-Dist site/strata-*/METADATA | grep -vc numpy)" 0
    strata generate scene -o a.y4m --size 64x48 --frames 3
    PYTHONPATH=site MPLBACKEND=svg run 0 "$PYTHON" "$ROOT/examples/curve.py" a.y4m curve.svg
    assert_contains stdout "BD-rate of the layers: -"
    assert_contains curve.svg Simulcast
}
