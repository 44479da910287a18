/* Predicting motion: a short list of what moves nearby in space, in time and in the layer below.
 *
 * A part either takes an entry as it is (it merges), or sends its vectors against ones drawn from the list.
 * The list always has the same length, so parsing never depends on its contents.
 *
 * These are the merge mode and the vector prediction of H.265 (8.5.3.2), with the inter-layer motion of SVC
 * (H.264, Annex G). */
#ifndef LAYERS_PREDICT_CANDIDATES_H
#define LAYERS_PREDICT_CANDIDATES_H

#include "layers/predict/affine.h"

typedef struct Candidates {
    Motion motion[MERGE_CANDIDATES];
    Area area;    /* of the part */
    int distinct; /* the entries from here on only fill the list */
} Candidates;

/* Only the first `needed` entries are sure to be filled. */
void find_candidates(const Slice *slice, Area area, int needed, Candidates *candidates);

enum {
    PREDICTING_CANDIDATES = 3,
};

/* The two vectors that one into `ref` can be sent against, from the first PREDICTING_CANDIDATES, and rounded
 * to the slice's vector unit. */
void find_vector_predictors(const Slice *slice, const Candidates *candidates, int ref, Vector predictors[2]);

/* The slope of the first of those candidates that has one, scaled to `ref`; else a flat one. */
Slope find_slope_predictor(const Slice *slice, const Candidates *candidates, int ref);

/* What a slope's differences count in. A smaller block needs less precision. */
static inline int slope_unit(int size_log2)
{
    return 2 * MAX_BLOCK >> size_log2;
}

/* Gives an affine part its slopes, from its differences. Until then its vectors are those at its centre. */
void add_slope(const Slice *slice, const Candidates *candidates, int size_log2, Part *part);

/* The motion of the layer below under a sample, at this layer's scale; its picture where it has none. */
static inline Motion inherited_motion(const Slice *slice, int x, int y)
{
    Motion motion = base_cell_at(slice, x, y)->motion;
    if (motion.ref[0] == REF_NONE || !slice_ref_count(slice))
        return MOTION_TEXTURE;
    /* The whole as one run of 16-bit numbers, which compilers scale at once. Only the vectors change. */
    static const int16_t is_vector[8] = {-1, -1, -1, -1};
    int16_t words[8], shift = (int16_t)-slice->base_shift, thirds = (int16_t)-slice->base_thirds;
    memcpy(words, &motion, sizeof motion);
    for (int i = 0; i < COUNT_OF(words); i++) {
        int16_t scaled = (int16_t)(words[i] + (words[i] & shift) + (words[i] / 2 & thirds));
        scaled = (int16_t)(scaled < -MAX_VECTOR ? -MAX_VECTOR : scaled);
        scaled = (int16_t)(scaled > MAX_VECTOR ? MAX_VECTOR : scaled);
        words[i] = (int16_t)((scaled & is_vector[i]) | (words[i] & ~is_vector[i]));
    }
    memcpy(&motion, words, sizeof motion);
    return motion;
}

/* What was here in the first reference, taken to keep its speed; MOTION_NONE if it had none. */
Motion collocated_motion(const Slice *slice, Area area);

/* Whether merging with this entry takes the motion of the layer below, which may differ from macroblock to
 * macroblock. */
static inline bool merge_inherits(const Slice *slice, int merge)
{
    return merge == 0 && slice->base && (slice->stream->tools & TOOL_BASE_MOTION);
}

/* Writes a part's motion into its cells. */
void note_part_motion(Slice *slice, Area area, const Part *part);

/* False if an area that inherits its motion moves as one; else its two halves, which may vary again. */
bool split_by_motion(const Slice *slice, Area area, Area halves[2]);

#endif
