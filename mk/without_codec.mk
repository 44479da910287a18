# While encoder/ and decoder/ are empty, the commands that need them are left out, and so are their tests.
$(BUILD)/obj/cli/main.o: $(wildcard encoder decoder)
ifeq ($(and $(wildcard encoder/*.c),$(wildcard decoder/*.c)),)
$(BUILD)/obj/cli/main.o: CPPFLAGS += -DWITHOUT_CODEC
CLI_TESTS := $(filter-out $(addprefix tests/cli/,codec.sh inputs.sh library.sh),$(CLI_TESTS))
endif
