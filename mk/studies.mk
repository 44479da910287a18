# The shipped studies. strata-run finds them in studies/ beside itself, or in ../share/strata/studies/.

STUDY_FILES := $(sort $(wildcard experiments/studies/*.ini))
STUDY_RESULTS ?= $(BUILD)/results

all: $(patsubst experiments/%,$(BUILD)/%,$(wildcard experiments/studies/*))

$(BUILD)/studies/%: experiments/studies/%
	@mkdir -p $(@D) && cp $< $@

# One that fails does not stop the others.
studies: all
	@for name in $(STUDY_FILES:experiments/studies/%.ini=%); do \
	    echo "== $$name"; $(BUILD)/strata run $$name -o $(STUDY_RESULTS)/$$name $(ARGS) || failed=1; \
	done; exit $${failed:-0}

test-slurm: all
	@tools/deps.sh slurm
	@BUILD='$(BUILD)' JOBS=1 tests/slurm/cluster.sh tests/run.sh tests/slurm/backend.sh

.PHONY: studies test-slurm
