# make              the programs and libraries, in build/ (BUILD=folder builds elsewhere)
# make deps         installs missing packages; goes with other goals, as in `make deps demo`
# make demo         codes and decodes a generated clip, or CLIP=file
# make view         opens a generated clip, or CLIP=file, in the viewer
# make install      into PREFIX (default /usr/local), under DESTDIR; `make uninstall` undoes it
# make python       the Python package, in build/python/; `pip install .` does that and installs it
# make dist, deb    a source tarball, a Debian package
# make test         unit and command-line tests; ONLY=word picks files by name
# make test-compat  checks that what worked with an earlier release, or was stored by it, still works
# make test-machines  builds and tests with conda-forge's oldest supported and newest FFmpeg, and its libjpeg
# make bench        times the kernels; ARGS=family picks some, and CLIP=file supplies coded blocks
# make critical-path  measures how many threads the encoder could use on CLIP=file, with ARGS="option=value ..."
# make figures      remakes the figures of the docs
# make studies      runs the shipped studies; ARGS="--clips a.y4m b.y4m" on your own clips
# make test-slurm   tests the Slurm backend against a real one-node Slurm; needs root
# make test-aarch64 tests the NEON kernels, the decoder and the encoder on an emulated aarch64
# make test-release installs from a clone, the tarball and the Debian package, and tries each
# make fuzz         runs each fuzzer for TIME seconds (default 600); ONLY=name picks one
# make lint         format, clang-tidy, shellcheck, flake8 and mypy; FILES="..." picks files
# make format       rewrites the sources in the project's format
#
# WERROR=1 makes warnings errors; ASSERTIONS=1 keeps assert() in the programs, as the unit tests always do;
# SANITIZE=address,undefined builds with those sanitizers, and with assertions.

MAKEFLAGS += --no-print-directory

ifeq ($(filter deps,$(MAKECMDGOALS)),)
FIRST_RULES = mk/platform.mk mk/build.mk mk/checks.mk
include $(FIRST_RULES) $(filter-out $(FIRST_RULES),$(sort $(wildcard mk/*.mk)))
else
# Reading the rules takes the compiler and pkg-config, so a second make reads them once those are installed.
OTHER_GOALS := $(filter-out deps,$(MAKECMDGOALS))
deps:
	@tools/deps.sh build test
	$(if $(OTHER_GOALS),@$(MAKE) $(OTHER_GOALS))
$(OTHER_GOALS): deps
	@:
.PHONY: deps $(OTHER_GOALS)
endif
