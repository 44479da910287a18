BUILD ?= build
CFLAGS ?= -O3 -g
WARNINGS = -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wvla
ALL_CPPFLAGS = -I. -Iinclude -D_XOPEN_SOURCE=700 -D_FILE_OFFSET_BITS=64 $(CPPFLAGS)
ALL_CFLAGS = -std=c11 -pthread -fPIC -fvisibility=hidden -ffp-contract=off $(WARNINGS) $(CFLAGS)

# Files under x86/ hold the AVX2 kernels, and are left out on other processors.
X86 := $(filter x86_64%,$(shell $(CC) -dumpmachine))
sources = $(sort $(shell find $(1) -name '*.c' $(if $(X86),,-not -path '*/x86/*') 2>/dev/null))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(call sources,$(1)))

LIBRARY_OBJECTS := $(call objects,layers encoder decoder)

all: $(BUILD)/internal.a

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) $(if $(findstring /x86/,$<),-mavx2) -MMD -MP -c $< -o $@

$(BUILD)/internal.a: $(LIBRARY_OBJECTS) $(call objects,sequences transcoder)
	rm -f $@ && $(AR) rcs $@ $^

clean:
	rm -rf $(BUILD)

.PHONY: all clean
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
