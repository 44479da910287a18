#include "experiments/coding/upscaler.h"

#include "layers/scale/method.h"
#include "sequences/scale_image.h"
#include "util/error.h"

/* How many of the `count` steps one scaler undoes. */
static int stage_length(const Ratio *ratios, int count)
{
    int length = 1;
    while (length < count && ratios[0] == RATIO_2 && ratios[length] == RATIO_2)
        length++;
    return length;
}

StrataStatus upscaler_open(Upscaler *upscaler, UpscaleWay way, const StrataFormat *clip, int depth,
                           const Layering *layering, int layer, StrataError *error)
{
    bool has_no_way_back = way == UPSCALE_OWN && layering_has_own_pictures(layering, layer);
    int steps = has_no_way_back ? 0 : layering_steps_down(layering, layer);
    StrataStatus status = STRATA_OK;
    for (int first = 0, length; status == STRATA_OK && first < steps; first += length) {
        length = stage_length(&layering->ratios[first], steps - first);
        if (length > SCALE_MAX_STEPS)
            return STRATA_OK; /* that is every step, so no stage has been made */
        int stage = upscaler->count++, factor = layering->ratios[first] == RATIO_2 ? 1 << length : SCALE_3_2;
        ScaleSettings settings = {.factor_x = factor, .factor_y = factor, .up = true};
        for (int i = 0; i < length; i++)
            settings.methods[i] = way == UPSCALE_OWN ? layering->methods[first + i] : method_find("lanczos");
        StrataFormat large = layering_format(layering, layering->spatial - 1 - first, clip);
        status = image_alloc(&upscaler->results[stage], large.width, large.height,
                             (PixelFormat){COLOR_GRAY, .depth = depth})
                     ? scaler_create(&settings, &upscaler->scalers[stage], error)
                     : FAIL_MEMORY(error);
    }
    return status;
}

void upscaler_close(Upscaler *upscaler)
{
    for (int i = 0; i < upscaler->count; i++) {
        scaler_destroy(upscaler->scalers[i]);
        image_free(&upscaler->results[i]);
    }
}

StrataStatus upscaler_run(const Upscaler *upscaler, const Image *luma, StrataError *error)
{
    StrataStatus status = STRATA_OK;
    for (int i = upscaler->count - 1; status == STRATA_OK && i >= 0; i--) {
        status = scale_image(upscaler->scalers[i], luma, &upscaler->results[i], error);
        luma = &upscaler->results[i];
    }
    return status;
}
