/* An H.263 stream, through the reader, the decoder and the transcoder. */
#include "tests/fuzz/fuzz.h"
#include "tests/fuzz/h26x.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_h26x(STANDARD_H263, data, size);
    return 0;
}
