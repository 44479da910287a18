# `make fuzz` runs each libFuzzer target, tests/fuzz/fuzz_*.c, for TIME seconds. It needs clang.

TIME ?= 600
FUZZ_BUILD ?= build-fuzz

FUZZ_SOURCES := $(wildcard tests/fuzz/fuzz_*.c)
FUZZERS := $(patsubst tests/fuzz/%.c,$(BUILD)/fuzz/%,$(filter $(if $(ONLY),%_$(ONLY).c,%),$(FUZZ_SOURCES)))
FUZZ_OBJECTS := $(call objects,tests/fuzz)
FUZZ_SUPPORT := $(filter-out $(FUZZ_SOURCES:%.c=$(BUILD)/obj/%.o),$(FUZZ_OBJECTS))

$(FUZZ_OBJECTS): override private CFLAGS += -fsanitize=fuzzer-no-link

# Tracing takes most of a run's time, so it is left out where it guides nothing: no entropy-coded value stands
# in the input as it is compared, and arithmetic on samples has no paths to find. Unrolled, that arithmetic
# would take minutes to compile with the sanitizers' checks.
fuzzed = $(foreach folder,$(1),$(FUZZ_BUILD)/obj/$(folder)/%.o)
$(call fuzzed,util dsp layers decoder transcoder/core transcoder/h26x transcoder/mpeg): override CFLAGS += -fno-sanitize-coverage=trace-cmp
$(call fuzzed,dsp): override CFLAGS += -fno-sanitize=fuzzer-no-link -DUNROLLED=

$(BUILD)/fuzz/fuzz_%: $(BUILD)/obj/tests/fuzz/fuzz_%.o $(FUZZ_SUPPORT) $(INTERNAL)
	$(LINK) -fsanitize=fuzzer $(call libraries,$(RUNNER_PACKAGES))

# With whatever flags BUILD has. Only `make fuzz` lets the fuzzers see into the parsers.
run-fuzzers: $(FUZZERS) $(BUILD)/strata
	@STRATA='$(abspath $(BUILD))/strata' tests/fuzz/run.sh $(TIME) $(FUZZERS)

fuzz:
	@$(MAKE) BUILD=$(FUZZ_BUILD) CC=clang SANITIZE=fuzzer-no-link,address,undefined CFLAGS="-O1 -g1" run-fuzzers

.PHONY: fuzz run-fuzzers
