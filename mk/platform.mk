# What differs between systems in compiling and linking. os/platform.c has what differs in C.

TARGET := $(shell $(CC) -dumpmachine)
X86 := $(filter x86_64%,$(TARGET))
ARM := $(filter aarch64% arm64%,$(TARGET))
MACOS := $(findstring -apple-,$(TARGET))

ifdef MACOS
# Strict POSIX would hide the number of processors, among other things.
PLATFORM_CPPFLAGS = -D_DARWIN_C_SOURCE
ONLY_NEEDED_LIBRARIES = -Wl,-dead_strip_dylibs
SHARED_NAME = libstrata.dylib
SONAME = libstrata.$(MAJOR_VERSION).dylib
SHARED_FLAGS = -dynamiclib -Wl,-install_name,$(LIBDIR)/$(SONAME)
# A partial link does that by itself.
LOCALIZE_HIDDEN = :
else
OBJCOPY ?= objcopy
ONLY_NEEDED_LIBRARIES = -Wl,--as-needed
SHARED_NAME = libstrata.so
SONAME = libstrata.so.$(MAJOR_VERSION)
SHARED_FLAGS = -shared -Wl,-soname,$(SONAME)
# A library finds all that it calls when it is linked, and calls its own functions even if another has their names.
SELF_CONTAINED = $(if $(SANITIZE),,-Wl,--no-undefined) -Wl,-Bsymbolic
LOCALIZE_HIDDEN = $(OBJCOPY) --localize-hidden
endif

# iconv is part of glibc, but a library of its own on macOS and wherever GNU libiconv's header comes first,
# as in a conda environment. No pkg-config file tells which, so a link does.
ICONV_LIBRARY = $(shell probe=$$(mktemp) && echo 'int main(void) { return !iconv_open("", ""); }' | \
    $(CC) $(ALL_CPPFLAGS) -include iconv.h $(LDFLAGS) -x c - -o "$$probe" 2>/dev/null || echo -liconv; \
    rm -f "$$probe")
