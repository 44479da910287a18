#include "decoder/conceal.h"

#include "decoder/analysis.h"
#include "layers/predict/band.h"
#include "layers/predict/candidates.h"
#include "layers/predict/inter.h"
#include "layers/predict/intra.h"
#include "layers/predict/texture.h"
#include "layers/reconstruct.h"

static const Motion still = {.ref = {0, REF_NONE}};

static void repeat_macroblock(Slice *slice, Area mb, Frame *previous, const StrataImage *out)
{
    LayerFrame *layer = &previous->layer[slice->layer];
    slice_note_motion(slice, mb, slice_ref_count(slice) ? &still : &MOTION_NONE);
    progress_wait(&layer->progress, mb.y + MB_SIZE);
    StrataImage from = view_at(&layer->picture.view, mb.x, mb.y);
    copy_samples(slice->kit, out, &from, MB_SIZE, MB_SIZE, slice->planes);
}

/* With no other picture to draw on. */
static void fill_from_edges(Slice *slice, Area mb)
{
    slice_note_intra_mode(slice, mb, INTRA_PLANAR);
    Block block = {.x = mb.x, .y = mb.y, .size_log2 = MB_LOG2, .part = {{.intra_mode = INTRA_PLANAR}}};
    for (int unit = 0; unit < slice->unit_count; unit++)
        predict_intra_unit(slice, &block, unit);
}

/* How far a motion is from giving the luma `known` in an area. */
static int64_t match_error(const Slice *slice, Area area, const Motion *motion, StrataImage known)
{
    BlockSamples room;
    StrataImage guess = samples_view(slice, &room);
    predict_motion(slice, area, motion, PLANES_LUMA, &guess);
    return (int)slice->kit->compare.sse(known.plane[0], known.stride[0], guess.plane[0], guess.stride[0],
                                        area.width, area.height);
}

static bool arrived(const Cell *cell)
{
    return cell && !(cell->flags & CELL_CONCEALED);
}

/* A motion is judged by the layer below, or else by the neighbours that arrived. */
static int64_t mismatch(const Slice *slice, Area mb, const Motion *motion)
{
    if (slice->base && arrived(base_cell_at(slice, mb.x, mb.y)))
        return match_error(slice, mb, motion, texture_at(slice, mb));
    int64_t sum = 0;
    if (arrived(earlier_cell(slice, mb.x, mb.y - 1)))
        sum += match_error(slice, (Area){mb.x, mb.y - CELL, MB_SIZE, CELL}, motion,
                           view_at(&slice->recon, mb.x, mb.y - CELL));
    if (arrived(earlier_cell(slice, mb.x - 1, mb.y)))
        sum += match_error(slice, (Area){mb.x - CELL, mb.y, CELL, MB_SIZE}, motion,
                           view_at(&slice->recon, mb.x - CELL, mb.y));
    return sum;
}

static Motion likeliest_motion(const Slice *slice, Area mb)
{
    Motion best = slice->base ? inherited_motion(slice, mb.x, mb.y) : collocated_motion(slice, mb);
    if (motion_uses_base(&best))
        return best;
    if (!is_temporal(best.ref[0]))
        best = still;
    Candidates candidates;
    find_candidates(slice, mb, MERGE_CANDIDATES, &candidates);
    int64_t least = mismatch(slice, mb, &best);
    for (int i = 0; i < candidates.distinct && least; i++) {
        int64_t other =
            motion_uses_base(&candidates.motion[i]) ? least : mismatch(slice, mb, &candidates.motion[i]);
        if (other < least) {
            least = other;
            best = candidates.motion[i];
        }
    }
    return best;
}

static void conceal_macroblock(Slice *slice, Area mb, const StrataDecoderSettings *settings, Frame *previous)
{
    Block block = {.x = mb.x, .y = mb.y, .size_log2 = MB_LOG2, .part = {{.merge = NOT_MERGED}}};
    StrataImage out = view_at(&slice->recon, mb.x, mb.y);
    StrataConceal way = settings->conceal;
    if (way != STRATA_CONCEAL_REPEAT && slice->base &&
        (way == STRATA_CONCEAL_UPSCALE || !slice_ref_count(slice))) {
        slice_note_motion(slice, mb, &MOTION_TEXTURE);
        predict_motion(slice, mb, &MOTION_TEXTURE, slice->planes, &out);
    } else if (way == STRATA_CONCEAL_LAYERS && slice_ref_count(slice)) {
        Motion motion = likeliest_motion(slice, mb);
        slice_note_motion(slice, mb, &motion);
        predict_motion(slice, mb, &motion, slice->planes, &out);
        if (slice->base)
            correct_band(slice, mb, slice->planes, &out);
    } else if (previous) {
        repeat_macroblock(slice, mb, previous, &out);
    } else {
        fill_from_edges(slice, mb);
    }
    slice_note_block(slice, &block);
    for (int i = 0; i < 4; i++)
        cell_at(slice, mb.x + i % 2 * CELL, mb.y + i / 2 * CELL)->flags = CELL_CONCEALED;
    if (!settings->analyze)
        return;
    for (int plane = 0; plane < end_plane(slice->planes); plane++)
        analysis_keep_prediction(slice, plane, mb);
    analysis_add_block(slice, &block, NULL);
}

void conceal_area(Slice *slice, Area area, const StrataDecoderSettings *settings, Frame *previous)
{
    /* Nothing is parsed here, so every neighbour may be used, whatever packet it came in. */
    slice->header.first_superblock = 0;
    for (int i = 0; i < 16; i++) {
        Area mb = {area.x + z_column(i) * MB_SIZE, area.y + z_row(i) * MB_SIZE, MB_SIZE, MB_SIZE};
        if (mb.x < area.x + area.width && mb.y < area.y + area.height)
            conceal_macroblock(slice, mb, settings, previous);
    }
}
