#include "decoder/conceal.h"

#include "decoder/analysis.h"
#include "layers/predict/band.h"
#include "layers/predict/candidates.h"

#include <stdlib.h>

static void repeat_tile(Slice *slice, Area tile, Frame *previous, const StrataPicture *out)
{
    Motion still = slice_ref_count(slice) ? (Motion){.ref = {0, REF_NONE}} : MOTION_NONE;
    slice_note_motion(slice, tile, &still);
    if (previous) {
        LayerFrame *layer = &previous->layer[slice->layer];
        progress_wait(&layer->progress, tile.y + TILE);
        StrataPicture from = view_at(&layer->picture.view, tile.x, tile.y);
        copy_samples(slice->kit, out, &from, TILE, TILE, PLANES_ALL);
        return;
    }
    for (int plane = 0; plane < 3; plane++)
        for (int y = 0; y < TILE >> (plane > 0); y++)
            memset(sample_at(out, plane, 0, y), 128, TILE >> (plane > 0));
}

/* How badly a tile's first row and column continue the samples beside them. */
static int seam_error(const Slice *slice, Area tile, const StrataPicture *guess)
{
    const uint8_t *here = sample_at(&slice->canvas, 0, tile.x, tile.y);
    ptrdiff_t stride = slice->canvas.stride[0];
    int error = 0;
    for (int i = 0; i < TILE; i++) {
        error += tile.y ? abs(here[i - stride] - *sample_at(guess, 0, i, 0)) : 0;
        error += tile.x ? abs(here[i * stride - 1] - *sample_at(guess, 0, 0, i)) : 0;
    }
    return error;
}

/* Of the motion around a tile, the one that best fits the layer below, or without one the tile's neighbours.
 */
static Motion likeliest_motion(const Slice *slice, Area tile, bool trust_base)
{
    Candidates candidates;
    find_candidates(slice, tile, MERGE_CANDIDATES, &candidates);
    BlockSamples room;
    StrataPicture guess = samples_view(&room);
    Motion best = candidates.motion[0];
    int least = INT_MAX;
    for (int i = 0; i < candidates.distinct; i++) {
        if (motion_uses_base(&candidates.motion[i]))
            continue;
        predict_motion(slice, tile, &candidates.motion[i], PLANES_LUMA, &guess);
        int error = trust_base ? slice->kit->compare.sad(sample_at(&slice->texture, 0, tile.x, tile.y),
                                                         slice->texture.stride[0], guess.plane[0],
                                                         guess.stride[0], TILE, TILE)
                               : seam_error(slice, tile, &guess);
        if (error < least) {
            least = error;
            best = candidates.motion[i];
        }
    }
    return best;
}

static void conceal_tile(Slice *slice, Area tile, const StrataDecoderSettings *settings, Frame *previous)
{
    Block block = {.x = tile.x, .y = tile.y, .size_log2 = TILE_LOG2, .part = {{.merge = NOT_MERGED}}};
    StrataPicture out = view_at(&slice->canvas, tile.x, tile.y);
    StrataConceal way = settings->conceal;
    if (way != STRATA_CONCEAL_REPEAT && slice->base &&
        (way == STRATA_CONCEAL_UPSCALE || !slice_ref_count(slice))) {
        slice_note_motion(slice, tile, &MOTION_TEXTURE);
        predict_motion(slice, tile, &MOTION_TEXTURE, PLANES_ALL, &out);
    } else if (way == STRATA_CONCEAL_LAYERS && slice_ref_count(slice)) {
        bool trust_base = slice->base && base_cell_at(slice, tile.x, tile.y)->qp;
        Motion motion = likeliest_motion(slice, tile, trust_base);
        slice_note_motion(slice, tile, &motion);
        predict_motion(slice, tile, &motion, PLANES_ALL, &out);
        if (slice->base)
            correct_band(slice, tile, BAND_STRONG, PLANES_ALL, &out);
    } else {
        repeat_tile(slice, tile, previous, &out);
    }
    slice_note_block(slice, &block);
    if (!settings->analyze)
        return;
    for (int plane = 0; plane < 3; plane++)
        analysis_keep_prediction(slice, plane, tile);
    analysis_add_block(slice, &block, NULL);
}

void conceal_area(Slice *slice, Area area, const StrataDecoderSettings *settings, Frame *previous)
{
    /* Nothing is parsed here, so every neighbour may be used, whatever packet it came in. */
    slice->header.first_superblock = 0;
    for (int i = 0; i < 16; i++) {
        Area tile = {area.x + z_column(i) * TILE, area.y + z_row(i) * TILE, TILE, TILE};
        if (tile.x < area.x + area.width && tile.y < area.y + area.height)
            conceal_tile(slice, tile, settings, previous);
    }
}
