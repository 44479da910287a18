#include "decoder/conceal.h"

#include "decoder/analysis.h"
#include "layers/predict/band.h"
#include "layers/predict/candidates.h"
#include "layers/predict/intra.h"
#include "layers/predict/texture.h"

static const Motion still = {.ref = {0, REF_NONE}};

static void repeat_tile(Slice *slice, Area tile, Frame *previous, const StrataPicture *out)
{
    LayerFrame *layer = &previous->layer[slice->layer];
    slice_note_motion(slice, tile, slice_ref_count(slice) ? &still : &MOTION_NONE);
    progress_wait(&layer->progress, tile.y + TILE);
    StrataPicture from = view_at(&layer->picture.view, tile.x, tile.y);
    copy_samples(slice->kit, out, &from, TILE, TILE, PLANES_ALL);
}

/* With no other picture to draw on. */
static void fill_from_edges(Slice *slice, Area tile)
{
    slice_note_intra_mode(slice, tile, INTRA_PLANAR);
    for (int plane = 0; plane < 3; plane++)
        intra_predict_canvas(slice, plane, tile, INTRA_PLANAR);
}

/* How far a motion is from giving the luma `known` in an area. */
static int misfit(const Slice *slice, Area area, const Motion *motion, StrataPicture known)
{
    BlockSamples room;
    StrataPicture guess = samples_view(&room);
    predict_motion(slice, area, motion, PLANES_LUMA, &guess);
    return slice->kit->compare.sse(known.plane[0], known.stride[0], guess.plane[0], guess.stride[0],
                                   area.width, area.height);
}

static bool arrived(const Cell *cell)
{
    return cell && !(cell->flags & CELL_CONCEALED);
}

/* A motion is judged by the layer below, or else by the neighbours that arrived. */
static int doubt(const Slice *slice, Area tile, const Motion *motion)
{
    if (slice->base && arrived(base_cell_at(slice, tile.x, tile.y)))
        return misfit(slice, tile, motion, texture_at(slice, tile));
    int sum = 0;
    if (arrived(earlier_cell(slice, tile.x, tile.y - 1)))
        sum += misfit(slice, (Area){tile.x, tile.y - CELL, TILE, CELL}, motion,
                      view_at(&slice->canvas, tile.x, tile.y - CELL));
    if (arrived(earlier_cell(slice, tile.x - 1, tile.y)))
        sum += misfit(slice, (Area){tile.x - CELL, tile.y, CELL, TILE}, motion,
                      view_at(&slice->canvas, tile.x - CELL, tile.y));
    return sum;
}

static Motion likeliest_motion(const Slice *slice, Area tile)
{
    Motion best = slice->base ? inherited_motion(slice, tile.x, tile.y)
                              : continued_motion(slice, tile.x + CELL, tile.y + CELL);
    if (motion_uses_base(&best))
        return best;
    if (!is_temporal(best.ref[0]))
        best = still;
    Candidates candidates;
    find_candidates(slice, tile, MERGE_CANDIDATES, &candidates);
    int least = doubt(slice, tile, &best);
    for (int i = 0; i < candidates.distinct && least; i++) {
        int other =
            motion_uses_base(&candidates.motion[i]) ? least : doubt(slice, tile, &candidates.motion[i]);
        if (other < least) {
            least = other;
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
        Motion motion = likeliest_motion(slice, tile);
        slice_note_motion(slice, tile, &motion);
        predict_motion(slice, tile, &motion, PLANES_ALL, &out);
        if (slice->base)
            correct_band(slice, tile, PLANES_ALL, &out);
    } else if (previous) {
        repeat_tile(slice, tile, previous, &out);
    } else {
        fill_from_edges(slice, tile);
    }
    slice_note_block(slice, &block);
    for (int i = 0; i < 4; i++)
        cell_at(slice, tile.x + i % 2 * CELL, tile.y + i / 2 * CELL)->flags = CELL_CONCEALED;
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
