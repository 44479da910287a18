#include "layers/stream/extensions.h"

#include "layers/predict/predictor.h"
#include "layers/predict/upsampler.h"
#include "util/error.h"

#include <assert.h>
#include <string.h>

/* A capital says that an extension is needed for decoding. The data of each is a list of names. */
static const char predictors_key[] = "Predictors", upsamplers_key[] = "Upsamplers", base_key[] = "Base";

typedef const char *NameOf(int index);

static void put_name(Bytes *out, const char *name)
{
    bytes_put(out, (unsigned)strlen(name));
    bytes_append(out, name, strlen(name));
}

static void put_list(Bytes *out, const char *key, NameOf *name_of, const int *indices, int count)
{
    size_t size = 0;
    for (int i = 0; i < count; i++)
        size += 1 + strlen(name_of(indices[i]));
    assert(size <= UINT8_MAX);
    put_name(out, key);
    bytes_put(out, (unsigned)size);
    for (int i = 0; i < count; i++)
        put_name(out, name_of(indices[i]));
}

static char printable(int letter)
{
    return (char)(letter >= ' ' && letter <= '~' ? letter : '?');
}

static void copy_name(char to[STRATA_BASE_NAME_SIZE], const char *from)
{
    memset(to, 0, STRATA_BASE_NAME_SIZE);
    for (int i = 0; i < STRATA_BASE_NAME_SIZE - 1 && from[i]; i++)
        to[i] = printable(from[i]);
}

void extensions_name_base(Extensions *extensions, const char *codec, const char *encoder)
{
    copy_name(extensions->base_codec, codec);
    copy_name(extensions->base_encoder, encoder);
}

static void put_base(Bytes *out, const Extensions *extensions)
{
    put_name(out, base_key);
    bytes_put(out, (unsigned)(2 + strlen(extensions->base_codec) + strlen(extensions->base_encoder)));
    put_name(out, extensions->base_codec);
    put_name(out, extensions->base_encoder);
}

void extensions_write(const Extensions *extensions, const Extensions *defaults, int spatial_layers,
                      Bytes *out)
{
    int predictors[MAX_PREDICTORS], count = 0;
    for (unsigned left = extensions->predictors; left; left &= left - 1)
        predictors[count++] = __builtin_ctz(left);
    if (extensions->predictors != defaults->predictors)
        put_list(out, predictors_key, predictor_name, predictors, count);
    if (memcmp(extensions->upsampler, defaults->upsampler, sizeof defaults->upsampler) != 0)
        put_list(out, upsamplers_key, upsampler_name, &extensions->upsampler[1], spatial_layers - 1);
    if (extensions->base_codec[0])
        put_base(out, extensions);
}

/* A length byte, and as many bytes. */
static Cursor take_counted(Cursor *cursor)
{
    size_t length = cursor_byte(cursor);
    const uint8_t *start = cursor_skip(cursor, length);
    return start ? (Cursor){.next = start, .end = start + length}
                 : (Cursor){.next = cursor->end, .end = cursor->end};
}

/* Made fit for a message. */
static void take_name(Cursor *cursor, char name[UINT8_MAX + 1])
{
    Cursor text = take_counted(cursor);
    for (; text.next < text.end; text.next++)
        *name++ = printable(*text.next);
    *name = '\0';
}

static StrataStatus refuse(const char *what, const char *name, StrataError *error)
{
    return FAIL(error, STRATA_ERROR_UNSUPPORTED,
                "the stream needs the %s '%s', which this version lacks; use a newer Strata", what, name);
}

static StrataStatus take_index(Cursor *data, const char *what, NameOf *name_of, int *index,
                               StrataError *error)
{
    char name[UINT8_MAX + 1];
    take_name(data, name);
    for (int i = 0; name_of(i); i++) {
        if (strcmp(name_of(i), name) == 0) {
            *index = i;
            return STRATA_OK;
        }
    }
    return data->overrun ? STRATA_OK : refuse(what, name, error);
}

static StrataStatus parse_one(const char *key, Cursor *data, int spatial_layers, Extensions *extensions,
                              StrataError *error)
{
    StrataStatus status = STRATA_OK;
    if (strcmp(key, predictors_key) == 0) {
        extensions->predictors = 0;
        for (int index = 0; status == STRATA_OK && data->next < data->end && !data->overrun;
             extensions->predictors |= 1U << index)
            status = take_index(data, "predictor", predictor_name, &index, error);
    } else if (strcmp(key, upsamplers_key) == 0) {
        for (int layer = 1; status == STRATA_OK && layer < spatial_layers; layer++)
            status = take_index(data, "upsampler", upsampler_name, &extensions->upsampler[layer], error);
    } else if (strcmp(key, base_key) == 0) {
        char codec[UINT8_MAX + 1], encoder[UINT8_MAX + 1];
        take_name(data, codec);
        take_name(data, encoder);
        extensions_name_base(extensions, codec, encoder);
        data->overrun |= !codec[0];
    } else if (key[0] >= 'A' && key[0] <= 'Z') {
        status = refuse("extension", key, error);
    }
    return status;
}

StrataStatus extensions_parse(Cursor *cursor, int spatial_layers, Extensions *extensions, StrataError *error)
{
    StrataStatus status = STRATA_OK;
    while (status == STRATA_OK && cursor->next < cursor->end && !cursor->overrun) {
        char key[UINT8_MAX + 1];
        take_name(cursor, key);
        Cursor data = take_counted(cursor);
        status = parse_one(key, &data, spatial_layers, extensions, error);
        cursor->overrun |= data.overrun;
    }
    return status;
}
