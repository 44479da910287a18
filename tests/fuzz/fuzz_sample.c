/* A sample of an H.264 or HEVC track: its NAL units, and the layers in its SEI. */
#include "sequences/base/sample.h"
#include "tests/fuzz/fuzz.h"

static void read_twice(AccessUnit sample)
{
    SampleReader reader = {0};
    Bytes stream = {0};
    for (int i = 0; i < 2; i++) {
        size_t before = stream.size;
        SampleVerdict verdict = sample_read(&reader, sample, &stream);
        REQUIRE((stream.size > before) == (verdict == SAMPLE_SOUND || verdict == SAMPLE_ALTERED));
    }
    sample_reader_free(&reader);
    bytes_free(&stream);
}

/* Any bytes come back out of the SEI, and leave the slices as they were. */
static void carry_itself(AccessUnit sample)
{
    Bytes layers = {0}, slices = {0}, carrier = {0}, found = {0};
    bytes_append(&layers, sample.bytes, sample.size);
    nal_copy(sample, NAL_SLICE, &slices);
    nal_copy_with_layers(sample, NAL_ANY & ~(unsigned)NAL_LAYERS, &layers, &carrier);
    AccessUnit carrying = {sample.syntax, carrier.data, carrier.size};
    REQUIRE(nal_read_layers(carrying, &found) == (slices.size > 0));
    REQUIRE(!slices.size || (found.size == layers.size && memcmp(found.data, layers.data, found.size) == 0));
    REQUIRE(nal_slice_checksum(carrying) == nal_slice_checksum(sample));
    REQUIRE(nal_is_disposable(carrying) == nal_is_disposable(sample));
    bytes_free(&layers);
    bytes_free(&slices);
    bytes_free(&carrier);
    bytes_free(&found);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    for (NalSyntax syntax = NAL_H264; syntax <= NAL_HEVC; syntax++) {
        read_twice((AccessUnit){syntax, data, size});
        carry_itself((AccessUnit){syntax, data, size});
    }
    return 0;
}
