# Tests, format and lint. Each tests/unit/test_*.c is a Check program, and each tests/cli/*.sh a test script.

JOBS ?= $(shell getconf _NPROCESSORS_ONLN)

named = $(foreach file,$(2),$(if $(strip $(foreach word,$(1),$(findstring $(word),$(file)))),$(file)))
picked = $(filter-out $(call named,$(EXCEPT),$(1)),$(if $(ONLY),$(call named,$(ONLY),$(1)),$(1)))
# Apple's linker has no --wrap.
LEFT_OUT = $(if $(VIEWER_PACKAGES),,tests/unit/test_view%) $(if $(MACOS),%/test_out_of_memory.c)
UNIT_SOURCES := $(filter-out $(LEFT_OUT),$(wildcard tests/unit/test_*.c))
UNIT_TESTS := $(patsubst tests/unit/%.c,$(BUILD)/tests/%,$(call picked,$(UNIT_SOURCES)))
CLI_TESTS := $(call picked,$(wildcard tests/cli/*.sh))

# The unit tests always have assertions, from a second set of objects if need be. The command-line tests try the
# very programs that would be installed.
asserting = $(if $(ASSERTIONS),$(1),$(1:$(BUILD)/obj/%=$(BUILD)/asserting/%))

$(BUILD)/asserting/%.o: %.c
	$(COMPILE) -UNDEBUG

$(BUILD)/tested.a: $(call asserting,$(call objects,tests/support) $(INTERNAL_OBJECTS) $(VIEWER_OBJECTS))
	$(ARCHIVE) $^

$(BUILD)/tests/%: $(call asserting,$(BUILD)/obj/tests/unit/%.o) $(BUILD)/tested.a
	$(LINK) $(call libraries,$(ALL_PACKAGES))
.SECONDARY: $(call asserting,$(call objects,tests/unit))

ALLOCATOR = malloc calloc aligned_alloc realloc free
$(BUILD)/tests/test_out_of_memory: override private LDFLAGS += $(ALLOCATOR:%=-Wl,--wrap=%)

test-programs: $(UNIT_TESTS) $(if $(CLI_TESTS),all)

TEST_SETTINGS = BUILD='$(BUILD)' JOBS=$(JOBS) TEST_CC='$(CC) $(SANITIZERS)'

test: test-programs
	@$(TEST_SETTINGS) tests/run.sh $(CLI_TESTS) $(UNIT_TESTS)

FILES ?= $(shell find . -path './build*' -prune -o -path ./.git -prune -o -type f \
    \( -name '*.[ch]' -o -name '*.sh' -o -name '*.py' -o -path ./.ci/run \) -print | cut -c3- | sort)
C_FILES = $(filter %.c %.h,$(FILES))
PYTHON_FILES = $(filter %.py,$(FILES))
SHELL_FILES = $(filter-out %.c %.h %.py,$(FILES))
files_under = $(foreach file,$(filter %.c,$(FILES)),$(if $(findstring /$(1)/,$(file)),$(file)))
TIDY_FILES = $(filter-out $(call files_under,arm) $(if $(X86),,$(call files_under,x86)),$(filter %.c,$(FILES)))
# The NEON kernels are checked on any processor, and for clang's warnings too, since no other build gives those.
ARM_TIDY_FLAGS = $(if $(ARM),,--target=aarch64-linux-gnu -isystem /usr/aarch64-linux-gnu/include) $(WARNINGS) -Werror

# At its default, ten times this, the static analyser takes most of the time of CI.
ANALYZER_BUDGET = -Xclang -analyzer-config -Xclang max-nodes=20000
tidy = printf '%s\n' $(1) | xargs -r -P $(JOBS) -I {} \
    clang-tidy --quiet {} -- -std=c11 -fno-caret-diagnostics $(ANALYZER_BUDGET) $(2) $(ALL_CPPFLAGS)

format:
	@clang-format -i $(C_FILES)

lint:
	$(if $(C_FILES),@clang-format --dry-run --Werror $(C_FILES))
	$(if $(SHELL_FILES),@shellcheck --external-sources $(SHELL_FILES))
	$(if $(PYTHON_FILES),@flake8 $(PYTHON_FILES) && mypy --no-error-summary --cache-dir=$(BUILD)/mypy $(PYTHON_FILES))
	@$(call tidy,$(TIDY_FILES),$(if $(X86),-mavx2))
	@$(call tidy,$(call files_under,arm),$(ARM_TIDY_FLAGS))
	@echo "lint: clean"

.PHONY: test test-programs format lint
