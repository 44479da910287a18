#include "transcoder/mpeg/vbv.h"

#include "transcoder/mpeg/sequence.h"

enum {
    SYSTEM_CLOCK = 90000,
};

Vbv vbv_start(const MpegSequence *sequence, bool constant)
{
    StrataVideo video = mpeg_video_of(sequence);
    int64_t size = (int64_t)sequence->vbv_size * VBV_SIZE_UNIT, usual = constant ? size * 3 / 4 : size;
    return (Vbv){.constant = constant,
                 .low_delay = sequence->low_delay,
                 .bits_per_second = (int64_t)sequence->bit_rate * BIT_RATE_UNIT,
                 .size = size,
                 .fullness = usual,
                 .usual = usual,
                 .tick_num = video.tick_num,
                 .tick_den = video.tick_den,
                 .anchor_fields = 2};
}

int64_t vbv_arrivals(const Vbv *vbv, int fields)
{
    return (vbv->bits_per_second * fields * vbv->tick_num + vbv->remainder) / vbv->tick_den;
}

int vbv_delay(const Vbv *vbv, int64_t lead_in)
{
    if (!vbv->constant)
        return VBV_DELAY_VARIABLE;
    int64_t delay = (vbv->fullness - lead_in) * SYSTEM_CLOCK / vbv->bits_per_second;
    return (int)(delay < 0 ? 0 : delay < VBV_DELAY_VARIABLE ? delay : VBV_DELAY_VARIABLE - 1);
}

size_t vbv_take(Vbv *vbv, int64_t bits, PictureType type, int fields)
{
    /* While an I or P picture is decoded, the one before it is shown (C.9 to C.12). */
    int interval = type == PICTURE_B || vbv->low_delay ? fields : vbv->anchor_fields;
    if (type != PICTURE_B)
        vbv->anchor_fields = fields;
    vbv->fullness += vbv_arrivals(vbv, interval) - bits;
    vbv->remainder = (vbv->bits_per_second * interval * vbv->tick_num + vbv->remainder) % vbv->tick_den;
    int64_t excess = vbv->fullness > vbv->size ? vbv->fullness - vbv->size : 0;
    int64_t stuffing = vbv->constant ? (excess + 7) / 8 : 0;
    vbv->fullness -= vbv->constant ? 8 * stuffing : excess;
    return (size_t)stuffing;
}
