#include "encoder/control.h"

#include "util/error.h"

#include <stdlib.h>

void control_init(Control *control, const Settings *settings, const StrataOptions *options)
{
    *control = (Control){.settings = settings, .targets = settings->targets};
    if (options)
        control->bitrate = options->value[OPTION_BITRATE];
}

void control_free(Control *control)
{
    free(control->qp_map);
    control->qp_map = NULL;
}

static StrataStatus set_target(Control *control, const char *name, const char *value, StrataError *error)
{
    const StreamHeader *stream = &control->settings->stream;
    bool keeps_mode = strcmp(name, control->targets.rate_controlled ? "bitrate" : "qp") == 0;
    if (header_is_external(stream, 0) && !keeps_mode)
        return FAIL(error, STRATA_ERROR_UNSUPPORTED,
                    "%s cannot be set while coding above another codec's base, which keeps its buffer and "
                    "its kind of control",
                    name);
    StrataOptions options = {0};
    if (strcmp(name, "buffer") == 0)
        options.value[OPTION_BITRATE] = control->bitrate;
    StrataStatus status = strata_options_set(&options, name, value, error);
    if (status == STRATA_OK)
        status = settings_retarget(&control->targets, stream, &options, error);
    if (status == STRATA_OK)
        control->bitrate = options.value[OPTION_BITRATE];
    return status;
}

/* Of the controls that are only asked for. */
static StrataStatus raise_flag(bool *flag, const char *name, const char *value, StrataError *error)
{
    if (*value && strcmp(value, "on") != 0 && strcmp(value, "1") != 0)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "%s takes on, 1 or nothing, not '%s'", name, value);
    *flag = true;
    return STRATA_OK;
}

static StrataStatus ask_key_frame(Control *control, const char *name, const char *value, StrataError *error)
{
    return raise_flag(&control->key_due, name, value, error);
}

static StrataStatus ask_switch_point(Control *control, const char *name, const char *value,
                                     StrataError *error)
{
    return raise_flag(&control->switching.switch_due, name, value, error);
}

/* Reads a whole number of up to five digits, and steps past it and the character `next`. */
static bool read_number(const char **text, char next, int *number)
{
    char *end;
    long value = strtol(*text, &end, 10);
    if (end == *text || labs(value) > 99999 || (next && *end != next))
        return false;
    *text = next ? end + 1 : end;
    *number = (int)value;
    return true;
}

static StrataStatus read_layers(const Control *control, const char *name, const char *value, unsigned *layers,
                                StrataError *error)
{
    const StreamHeader *stream = &control->settings->stream;
    int lowest = header_is_external(stream, 0), layer;
    const char *text = value;
    *layers = 0;
    while (read_number(&text, 0, &layer) && layer >= lowest && layer < stream->coded_layers) {
        *layers |= 1U << layer;
        if (!*text)
            return STRATA_OK;
        text += *text == ',';
    }
    return FAIL(error, STRATA_ERROR_ARGUMENT, "%s takes one or more layers from %d to %d, not '%s'", name,
                lowest, stream->coded_layers - 1, value);
}

static StrataStatus ask_refresh(Control *control, const char *name, const char *value, StrataError *error)
{
    unsigned layers;
    StrataStatus status = read_layers(control, name, value, &layers, error);
    if (status == STRATA_OK)
        control->switching.refreshes_due |= layers;
    return status;
}

static StrataStatus switch_layers(Control *control, const char *name, const char *value, StrataError *error)
{
    unsigned layers, *off = &control->switching.wanted_off;
    StrataStatus status = read_layers(control, name, value, &layers, error);
    if (status == STRATA_OK)
        *off = strcmp(name, "layer-off") == 0 ? *off | layers : *off & ~layers;
    return status;
}

/* ---- QP maps ---- */

/* Room for a map, all zero. */
static StrataStatus new_map(const Control *control, int8_t **map, StrataError *error)
{
    const StreamHeader *stream = &control->settings->stream;
    if (!(stream->tools & TOOL_BLOCK_QP))
        return FAIL(error, STRATA_ERROR_ARGUMENT, "a QP map needs --block-qp on");
    *map = calloc((size_t)qp_map_rows(stream), (size_t)qp_map_columns(stream));
    return *map ? STRATA_OK : FAIL_MEMORY(error);
}

static void replace_map(Control *control, int8_t *map)
{
    free(control->qp_map);
    control->qp_map = map;
}

StrataStatus control_set_qp_map(Control *control, const int8_t *offsets, ptrdiff_t stride, StrataError *error)
{
    const StreamHeader *stream = &control->settings->stream;
    int columns = qp_map_columns(stream);
    int8_t *map = NULL;
    if (offsets && stride < columns && stride > -columns)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "the rows of the QP map overlap; each has %d offsets",
                    columns);
    StrataStatus status = offsets ? new_map(control, &map, error) : STRATA_OK;
    if (status != STRATA_OK)
        return status;
    for (int row = 0; map && row < qp_map_rows(stream); row++)
        memcpy(map + row * columns, offsets + row * stride, (size_t)columns);
    replace_map(control, map);
    return STRATA_OK;
}

/* Reads WxH+X+Y:OFFSET, and gives that offset to every macroblock that the rectangle touches. */
static bool paint_region(const StreamHeader *stream, const char **text, int8_t *map)
{
    int width, height, x, y, offset, columns = qp_map_columns(stream);
    if (!read_number(text, 'x', &width) || !read_number(text, '+', &height) || !read_number(text, '+', &x) ||
        !read_number(text, ':', &y) || !read_number(text, 0, &offset) || width < 1 || height < 1 || x < 0 ||
        y < 0 || x >= stream->video.format.width || y >= stream->video.format.height || abs(offset) > MAX_QP)
        return false;
    for (int row = y / MB_SIZE; row < qp_map_rows(stream) && row * MB_SIZE < y + height; row++)
        for (int column = x / MB_SIZE; column < columns && column * MB_SIZE < x + width; column++)
            map[row * columns + column] = (int8_t)offset;
    return true;
}

static StrataStatus set_regions(Control *control, const char *name, const char *value, StrataError *error)
{
    if (strcmp(value, "off") == 0)
        return control_set_qp_map(control, NULL, 0, error);
    int8_t *map;
    StrataStatus status = new_map(control, &map, error);
    if (status != STRATA_OK)
        return status;
    for (const char *text = value; paint_region(&control->settings->stream, &text, map);
         text += *text == ',') {
        if (!*text) {
            replace_map(control, map);
            return STRATA_OK;
        }
    }
    free(map);
    return FAIL(
        error, STRATA_ERROR_ARGUMENT,
        "%s takes off, or rectangles in the picture with a QP offset each, as in 128x96+64+32:-6, not '%s'",
        name, value);
}

static const struct {
    const char *name;
    StrataStatus (*set)(Control *control, const char *name, const char *value, StrataError *error);
} controls[] = {
    {"qp", set_target},
    {"bitrate", set_target},
    {"buffer", set_target},
    {"key-frame", ask_key_frame},
    {"switch-point", ask_switch_point},
    {"refresh", ask_refresh},
    {"layer-off", switch_layers},
    {"layer-on", switch_layers},
    {"roi", set_regions},
};

StrataStatus control_set(Control *control, const char *name, const char *value, StrataError *error)
{
    for (int i = 0; i < COUNT_OF(controls); i++)
        if (strcmp(controls[i].name, name) == 0)
            return controls[i].set(control, name, value, error);
    return FAIL(
        error, STRATA_ERROR_ARGUMENT,
        "'%s' cannot change while coding; qp, bitrate, buffer, key-frame, switch-point, refresh, layer-off, "
        "layer-on and roi can",
        name);
}

void control_instruct(Control *control, Source *source)
{
    const StreamHeader *stream = &control->settings->stream;
    source->targets = control->targets;
    source->key_asked |= control->key_due;
    control->key_due = false;
    source->has_qp_map = control->qp_map;
    if (control->qp_map)
        memcpy(source->qp_map, control->qp_map, (size_t)qp_map_rows(stream) * (size_t)qp_map_columns(stream));
}
