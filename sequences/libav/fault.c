#include "sequences/libav/fault.h"

#include "util/error.h"

#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>

void fault_note(Fault *fault, const char *text)
{
    if (atomic_exchange(&fault->claimed, true))
        return;
    snprintf(fault->text, sizeof fault->text, "%.*s", (int)strcspn(text, "\r\n"), text);
    fault->written = true;
}

const char *fault_text(const Fault *fault)
{
    return fault->written ? fault->text : NULL;
}

StrataStatus fault_fail(const Fault *fault, int code, StrataStatus status, const char *what,
                        StrataError *error)
{
    if (code == AVERROR(ENOMEM))
        return FAIL_MEMORY(error);
    return FAIL(error, status, "%s (%s)", what, fault->written ? fault->text : av_err2str(code));
}

static Fault *fault_of(void *context)
{
    const AVClass *class = *(const AVClass **)context;
    if (class == avformat_get_class())
        return ((AVFormatContext *)context)->opaque;
    return class == avcodec_get_class() ? ((AVCodecContext *)context)->opaque : NULL;
}

static void take_log_line(void *context, int level, const char *format, va_list arguments)
{
    /* Sound H.261 draws "warning: first frame is no keyframe", at the level of an error. */
    static const char harmless[] = "warning";
    /* An encoder's own settings that it does not understand draw only a warning. */
    bool is_refusal =
        level <= AV_LOG_WARNING && (strstr(format, "parsing option") || strstr(format, "nknown option") ||
                                    strstr(format, "Invalid value for"));
    Fault *fault = context && (level <= AV_LOG_ERROR || is_refusal) ? fault_of(context) : NULL;
    if (!fault || strncmp(format, harmless, strlen(harmless)) == 0)
        return;
    char text[sizeof fault->text];
    vsnprintf(text, sizeof text, format, arguments);
    fault_note(fault, text);
}

__attribute__((constructor)) static void take_over_log(void)
{
    av_log_set_callback(take_log_line);
}
