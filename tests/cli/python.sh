# shellcheck shell=bash
# The Python package. python/tests/ has the tests of what it does.
source "$ROOT/tests/support/python.sh"

test_the_package_passes_its_own_tests() {
    python_with numpy pytest
    PYTHONPATH=$BUILD/python "$PYTHON" -m pytest -q -p no:cacheprovider -W error --basetemp=tmp "$ROOT/python/tests"
}

# The wheel is made in a copy, so that the checkout stays as it is, and of the libraries that make has just built.
test_a_wheel_takes_a_clip_to_a_plotted_curve_outside_the_checkout() {
    python_with numpy matplotlib setuptools wheel
    mkdir tree
    cp -r "$ROOT"/{pyproject.toml,setup.py,python,include,docs} tree
    (cd tree && MAKE=true "$PYTHON" -c 'import setuptools.build_meta as backend; backend.build_wheel("..")' >/dev/null)
    "$PYTHON" -m zipfile -e strata-*-py3-none-*.whl site
    test -e site/strata/py.typed
    assert_equal "$(grep -o 'Requires-Dist: [a-z]*' site/strata-*/METADATA)" "Requires-Dist: numpy"
    strata generate scene -o a.y4m --size 64x48 --frames 3
    PYTHONPATH=site MPLBACKEND=svg run 0 "$PYTHON" "$ROOT/examples/curve.py" a.y4m curve.svg
    assert_contains stdout "BD-rate of the layers: -"
    assert_contains curve.svg Simulcast
}
