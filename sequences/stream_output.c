#include "sequences/stream_output.h"

#include "os/extension.h"
#include "os/program.h"
#include "sequences/base/base_kind.h"
#include "util/error.h"

StrataStatus stream_output_form(const char *path, const char *base_codec, StreamForm *form,
                                StrataError *error)
{
    const BaseKind *kind = base_kind_named(base_codec), *promised = base_kind_of_file(path);
    *form = !kind                     ? FORM_STREAM
            : promised                ? FORM_BARE_BASE
            : container_type_of(path) ? FORM_CONTAINER
                                      : FORM_STREAM;
    if (*form == FORM_BARE_BASE && promised != kind)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "%s: the base is %s, not %s; name it %s", path, kind->title,
                    promised->title, kind->extension);
    if (*form == FORM_CONTAINER && !nal_syntax_of(base_codec))
        return FAIL(error, STRATA_ERROR_ARGUMENT,
                    "%s: only an H.264 or HEVC base can carry the layers in it, not %s; name it .stv", path,
                    kind->title);
    return STRATA_OK;
}

StrataStatus stream_output_open(StreamOutput *output, StreamForm form, const char *path,
                                const char *const inputs[], const VideoReader *source, StrataError *error)
{
    output->form = form;
    if (form == FORM_STREAM)
        return output_open_as(".stv", path, inputs, &output->file, error);
    StrataStatus status = output_open(path, inputs, &output->file, error);
    output->container = (LayeredOutput){.type = container_type_of(path),
                                        .name = path,
                                        .output = output->file,
                                        .source = source,
                                        .notices = program_notices()};
    return status == STRATA_OK ? strata_parser_create(&output->parser, error) : status;
}

static StrataStatus put_packet(StreamOutput *output, const StrataPacket *packet, StrataError *error)
{
    if (output->form == FORM_BARE_BASE) {
        if (packet->base_bytes)
            output_write(output->file, packet->base_bytes, packet->base_size);
        output->written += packet->base_size;
        return STRATA_OK;
    }
    if (!output->container.header.size) {
        const StrataStreamInfo *info = strata_parser_info(output->parser);
        const uint8_t *header;
        size_t size = strata_parser_header(output->parser, info->layer_count, info->temporal_layers, &header);
        layered_output_begin(&output->container, header, size);
    }
    return layered_output_put(&output->container, packet, error);
}

/* NULL ends the stream. */
static StrataStatus parse(StreamOutput *output, const uint8_t *bytes, size_t size, StrataError *error)
{
    const StrataPacket *packet;
    StrataStatus status = strata_parser_send(output->parser, bytes, size, error);
    while (status == STRATA_OK &&
           (status = strata_parser_receive(output->parser, &packet, error)) == STRATA_OK)
        status = put_packet(output, packet, error);
    return status < 0 ? status : STRATA_OK;
}

StrataStatus stream_output_write(StreamOutput *output, const uint8_t *bytes, size_t size, StrataError *error)
{
    if (output->form == FORM_STREAM)
        output_write(output->file, bytes, size);
    output->written += output->form == FORM_BARE_BASE ? 0 : size;
    StrataStatus status = output->parser && size ? parse(output, bytes, size, error) : STRATA_OK;
    return status == STRATA_OK ? output_flush(output->file, error) : status;
}

StrataStatus stream_output_end(StreamOutput *output, StrataError *error)
{
    StrataStatus status = output->parser ? parse(output, NULL, 0, error) : STRATA_OK;
    return status == STRATA_OK && output->form == FORM_CONTAINER
               ? layered_output_put(&output->container, NULL, error)
               : status;
}

void stream_output_close(StreamOutput *output)
{
    layered_output_close(&output->container);
    strata_parser_destroy(output->parser);
    output_close(output->file);
}
