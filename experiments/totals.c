#include "experiments/totals.h"

#include "os/notice.h"
#include "os/progress_line.h"
#include "util/arith.h"

#include <inttypes.h>
#include <stdio.h>

void summary_add(Summary *summary, const FrameRecord *record)
{
    LayerTotals *totals = &summary->layer[record->layer];
    summary->layer_count = max_int(summary->layer_count, record->layer + 1);
    totals->width = record->width;
    totals->height = record->height;
    summary->grey = record->grey;
    totals->frames++;
    totals->verified += record->check == STRATA_CHECK_PASSED;
    totals->left_out += record->left_out;
    totals->bytes += record->bytes;
    if (!record->measured)
        return;
    totals->measured++;
    for (int plane = 0; plane < 3; plane++)
        totals->psnr_sum[plane] += record->psnr[plane];
    totals->full_size_psnr_sum += record->full_size_psnr_y;
}

double summary_kbps(const Summary *summary, double seconds)
{
    uint64_t bytes = 0;
    for (int layer = 0; layer < summary->layer_count; layer++)
        bytes += summary->layer[layer].bytes;
    return kbps_of(bytes, seconds);
}

static void print_verification(const Summary *summary)
{
    int64_t pictures = 0, verified = 0;
    for (int layer = 0; layer < summary->layer_count; layer++) {
        pictures += summary->layer[layer].frames - summary->layer[layer].left_out;
        verified += summary->layer[layer].verified;
    }
    if (verified && verified == pictures)
        fputs("Checksums: every picture is verified to be the encoder's.\n", stderr);
    else if (verified)
        fprintf(stderr,
                "Checksums: only %" PRId64 " of %" PRId64 " pictures are the encoder's for certain.\n",
                verified, pictures);
}

static void print_left_out(const Summary *summary)
{
    for (int layer = 0; layer < summary->layer_count; layer++) {
        int64_t count = summary->layer[layer].left_out;
        if (count)
            fprintf(stderr, "Layer %d was left out of %" PRId64 " frame%s, on purpose.\n", layer, count,
                    plural(count));
    }
}

void summary_print(const Summary *summary, double seconds)
{
    bool measured = summary->layer[0].measured > 0;
    bool full_size = measured && summary->layer[0].full_size_psnr_sum > 0;
    bool rates_differ =
        summary->layer[0].frames != summary->layer[max_int(summary->layer_count - 1, 0)].frames;
    int planes = !measured ? 0 : summary->grey ? 1 : 3;
    progress_clear();
    fprintf(stderr, "layer         size       bytes     kbit/s  with below%s%s%s%s\n",
            planes ? "   PSNR Y" : "", planes > 1 ? "  PSNR Cb  PSNR Cr" : "",
            full_size ? "  full-size Y" : "", rates_differ ? "   frames" : "");
    uint64_t bytes_so_far = 0;
    for (int layer = 0; layer < summary->layer_count; layer++) {
        const LayerTotals *totals = &summary->layer[layer];
        char size[32];
        snprintf(size, sizeof size, "%dx%d", totals->width, totals->height);
        bytes_so_far += totals->bytes;
        fprintf(stderr, "%5d %12s %11" PRIu64 " %10.1f %11.1f", layer, size, totals->bytes,
                kbps_of(totals->bytes, seconds), kbps_of(bytes_so_far, seconds));
        for (int plane = 0; plane < planes; plane++)
            fprintf(stderr, " %8.2f", totals->psnr_sum[plane] / (double)totals->measured);
        if (full_size)
            fprintf(stderr, " %12.2f", totals->full_size_psnr_sum / (double)totals->measured);
        if (rates_differ)
            fprintf(stderr, " %8" PRId64, totals->frames);
        fputc('\n', stderr);
    }
    if (measured)
        fputs("PSNR: dB, mean of the frames, against the layer's own uncoded picture.\n", stderr);
    if (full_size)
        fputs("Full-size Y: the layer scaled up to the full size, against the source.\n", stderr);
    print_left_out(summary);
    print_verification(summary);
}
