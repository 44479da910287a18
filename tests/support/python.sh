# shellcheck shell=bash
# Finding a Python for the tests of the package.

# python_with MODULE...: sets PYTHON to an interpreter that has them. The first on the PATH may not see Debian's.
python_with() {
    local probe='import importlib.util, sys; sys.exit(not all(map(importlib.util.find_spec, sys.argv[1:])))'
    [[ $TEST_CC != *-fsanitize* ]] || { echo "Python cannot load a library with sanitizers" && exit 77; }
    export PYTHONDONTWRITEBYTECODE=1 OPENBLAS_NUM_THREADS=1
    for PYTHON in python3 /usr/bin/python3; do
        ! "$PYTHON" -c "$probe" "$@" 2>/dev/null || return 0
    done
    echo "needs Python with $*" && exit 77
}
