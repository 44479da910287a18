#include "experiments/jobs/sampling.h"

#include "dsp/sizes.h"
#include "util/arith.h"

PixelFormat sampling_coded(Settings settings, PixelFormat source)
{
    int depth = settings_is(settings, "depth", "source") ? min_int(round_up(source.depth, 2), DEEP_BITS)
                                                         : (int)settings_number(settings, "depth", 8);
    int named = strings_find((Strings){(const char **)chroma_format_names, COUNT_OF(chroma_format_names)},
                             settings_text(settings, "chroma", "420"));
    return pixel_format_of_coded(depth, named < 0 ? pixel_format_chroma(source) : (StrataChroma)named);
}

PixelFormat sampling_measured(const Study *study, Settings of_clip, PixelFormat source)
{
    int depth = 8, chroma = STRATA_CHROMA_400;
    for (int i = 0; i < study->configs.count; i++) {
        Settings settings = settings_on_clip(study->arena, study->configs.item[i].settings, of_clip);
        PixelFormat coded = sampling_coded(settings, source);
        depth = max_int(depth, coded.depth);
        chroma = max_int(chroma, (int)pixel_format_chroma(coded));
    }
    return pixel_format_of_coded(depth, (StrataChroma)chroma);
}

Settings sampling_resolve(Arena *arena, Settings settings, PixelFormat source)
{
    PixelFormat coded = sampling_coded(settings, source);
    if (settings_is(settings, "depth", "source"))
        settings = settings_with(arena, settings, "depth", arena_printf(arena, "%d", coded.depth));
    if (settings_is(settings, "chroma", "source"))
        settings = settings_with(arena, settings, "chroma", chroma_format_names[pixel_format_chroma(coded)]);
    return settings;
}

Settings sampling_placeholders(Arena *arena, Settings values, PixelFormat pixels)
{
    values = settings_with(arena, values, "depth", arena_printf(arena, "%d", pixels.depth));
    values = settings_with(arena, values, "chroma", chroma_format_names[pixel_format_chroma(pixels)]);
    return settings_with(
        arena, values, "pixel-format",
        arena_printf(arena, "%s%s", pixel_format_name(pixels).text, pixels.depth > 8 ? "le" : ""));
}
