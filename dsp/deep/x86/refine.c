#define DEEP 1
#include "dsp/x86/refine.c" // NOLINT(bugprone-suspicious-include)
