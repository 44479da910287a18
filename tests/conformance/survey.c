/* Prints what each frame of the given streams uses of the format, as lines such as "transform size 4".
 * coverage.sh lists those that the conformance streams must show.
 *
 *     conformance-survey NAME.stv... */
#include "layers/predict/upsampler.h"
#include "layers/scale/method.h"
#include "layers/stream/header.h"
#include "tests/conformance/play.h"

#include <math.h>
#include <stdlib.h>

static void print_if(bool used, const char *feature)
{
    if (used)
        puts(feature);
}

/* `has_levels`: in luma, at a QP that dependent quantisation applies to. */
static void survey_header(const StreamHeader *header, bool has_levels)
{
    printf("structure %s\n", gop_names[header->gop]);
    printf("inter-layer %s\n", inter_layer_names[header->inter_layer]);
    printf("superblock %d\n", 1 << header->superblock_log2);
    for (int bit = 0; TOOLS_KNOWN >> bit; bit++)
        printf("tool %d %s\n", bit, header->tools >> bit & 1 ? "on" : "off");
    for (int layer = 0; layer < header->kept_layers; layer++) {
        printf("transform %s\n", transform_mode_names[header->transform[layer]]);
        if (!header_steps_down(header, layer))
            continue;
        printf("method %s\n", method_name(header->method[layer]));
        printf("ratio %s\n", ratio_names[header->ratio[layer]]);
        printf("upsampler %s\n", upsampler_name(header->extensions.upsampler[layer + 1]));
    }
    printf("depth %d\nchroma format %d\n", header->video.depth, (int)header->video.chroma);
    print_if((header->tools & TOOL_DEPENDENT_QUANTIZATION) && header->video.depth > 8 && has_levels,
             "dependent quantisation of deep video");
    print_if(header->packets.timed, "times");
    print_if(header->video.format.width & header->video.format.height & 1, "odd size");
    print_if(header->coded_layers > header->spatial_layers, "quality layers");
    print_if(header->kept_layers < header->coded_layers, "extracted layers");
    print_if(header_frame_step(header) > 1, "extracted temporal layers");
}

static void survey_block(const StrataBlock *block)
{
    static const char *const mode_names[] = {"intra", "temporal", "texture", "mixed", "band", "concealed"};
    printf("mode %s\n", mode_names[block->mode]);
    printf("block %dx%d\n", block->width, block->height);
    print_if(block->mode == STRATA_MODE_INTRA && block->width == 8, "intra quarters");
    print_if(block->skipped, "skipped block");
    print_if(block->base_motion, "motion from the layer below");
    print_if(block->vector_count == 2, "two vectors");
    print_if(block->vector_count && fmod(block->vector[0].x, 1) != 0, "vector between samples");
    print_if(block->tools & STRATA_BLOCK_OPTICAL_FLOW, "optical flow");
    print_if(block->tools & STRATA_BLOCK_AFFINE, "affine motion");
    print_if(block->tools & STRATA_BLOCK_WEIGHTED, "weighted prediction");
    print_if(block->tools & STRATA_BLOCK_NO_BAND, "superblock without band correction");
}

/* Returns whether any luma has levels at a QP that is not negative. */
static bool survey_residuals(const StrataLayerFrame *layer)
{
    static const char *const basis_names[] = {"dct", "dst", "flipped-dst", "identity"};
    const StrataResidual *last = NULL;
    bool has_levels = false;
    for (int y = 0; y < layer->image.height / 4; y++)
        for (int x = 0; x < layer->image.width / 4; x++) {
            const StrataResidual *residual = &layer->residuals[y * layer->transform_stride + x];
            int size = layer->transform_sizes[y * layer->transform_stride + x];
            if (!size)
                continue;
            printf("transform size %d\n", size);
            printf("basis %s across\nbasis %s down\n", basis_names[residual->across],
                   basis_names[residual->down]);
            printf("basis %s at size %d\n", basis_names[residual->across], size);
            printf("basis %s at size %d\n", basis_names[residual->down], size);
            print_if(last && last->qp != residual->qp, "QP that varies within a frame");
            last = residual;
            has_levels |= residual->qp >= 0;
        }
    return has_levels;
}

/* Returns what survey_residuals does. */
static bool survey_layer(const StrataLayerFrame *layer)
{
    if (layer->repeated || layer->left_out) {
        puts(layer->repeated ? "repeated layer" : "layer left out");
        return false;
    }
    printf("frame type %c\n", layer->type);
    print_if(layer->qp < 0, "negative QP");
    for (size_t i = 0; i < layer->block_count; i++)
        survey_block(&layer->blocks[i]);
    return survey_residuals(layer);
}

static bool survey_frame(const Stream *stream, const StrataFrame *frame)
{
    StreamHeader header;
    size_t used;
    if (header_parse(stream->bytes, stream->size, &header, &used, NULL) != STRATA_OK)
        return false;
    printf("temporal layer %d\n", strata_frame_temporal_layer(frame));
    printf("layers %d\n", strata_frame_layer_count(frame));
    bool has_levels = false;
    for (int layer = 0; layer < strata_frame_layer_count(frame); layer++)
        has_levels |= survey_layer(strata_frame_layer(frame, layer));
    const StrataLayerFrame *base = strata_frame_layer(frame, 0), *next = strata_frame_layer(frame, 1);
    if (next && !next->left_out && base->type != next->type && !base->repeated)
        puts(next->type == 'I' && !base->left_out ? "refresh above a base" : "refresh without a base");
    survey_header(&header, has_levels);
    return true;
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++)
        if (!play_stream(argv[i], &(StrataDecoderSettings){.analyze = true}, survey_frame))
            return EXIT_FAILURE;
    return EXIT_SUCCESS;
}
