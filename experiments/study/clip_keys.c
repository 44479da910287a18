#include "experiments/study/clip_keys.h"

#include "os/text.h"

#include <string.h>

static const char *read_key(const Setting *setting, VideoOptions *video)
{
    const char *name = setting->name, *value = setting->value;
    if (strcmp(name, "size") == 0 && !text_parse_size(value, &video->width, &video->height))
        return "a size such as 352x288 or cif";
    if (strcmp(name, "fps") == 0 && !text_parse_rate(value, &video->rate_num, &video->rate_den))
        return "a rate such as 25, 29.97 or 30000/1001";
    if (strcmp(name, "pixel-format") == 0 && !raw_format_parse(value, &video->raw))
        return "a format such as " RAW_FORMAT_EXAMPLES;
    return NULL;
}

const char *clip_key_expects(const Setting *setting)
{
    return read_key(setting, &(VideoOptions){0});
}

VideoOptions clip_keys_read(Settings settings)
{
    VideoOptions video = {.frames = (int64_t)settings_number(settings, "frames", 0),
                          .seek = (int64_t)settings_number(settings, "seek", 0)};
    for (int i = 0; i < settings.count; i++)
        read_key(&settings.item[i], &video);
    return video;
}
