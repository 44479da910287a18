#include "sequences/base/base_kind.h"

#include "os/extension.h"
#include "util/arith.h"

#include <string.h>

static const BaseKind kinds[] = {
    {"h263", "H.263", ".h263", &h263_encoding, &h263_decoding},
    {"h264", "H.264", ".264", &libav_encoding, &libav_decoding},
    {"hevc", "HEVC", ".265", &libav_encoding, &libav_decoding},
    {"av1", "AV1", ".obu", &libav_encoding, &libav_decoding},
};

const BaseKind *base_kind_named(const char *name)
{
    for (int i = 0; i < COUNT_OF(kinds); i++)
        if (strcmp(kinds[i].name, name) == 0)
            return &kinds[i];
    return NULL;
}

const BaseKind *base_kind_of_file(const char *path)
{
    for (int i = 0; i < COUNT_OF(kinds); i++)
        if (extension_promises(path, kinds[i].extension))
            return &kinds[i];
    return NULL;
}
