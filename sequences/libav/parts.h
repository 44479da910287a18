/* The functions behind the table in libav.h, which describes them. */
#ifndef SEQUENCES_LIBAV_PARTS_H
#define SEQUENCES_LIBAV_PARTS_H

#include "sequences/libav/libav.h"

StrataStatus libav_demuxer_open(const LibavFile *file, const char *name, LibavDemuxer **demuxer,
                                LibavTrack *track, StrataError *error);
StrataStatus libav_demuxer_read(LibavDemuxer *demuxer, LibavPacket *packet, StrataError *error);
StrataStatus libav_demuxer_make_bare(LibavDemuxer *demuxer, StrataError *error);
const char *libav_demuxer_fault(const LibavDemuxer *demuxer);
void libav_demuxer_close(LibavDemuxer *demuxer);

StrataStatus libav_decoder_open(const LibavTrack *track, LibavDecoder **decoder, StrataError *error);
StrataStatus libav_decoder_send(LibavDecoder *decoder, const LibavPacket *packet, StrataError *error);
StrataStatus libav_decoder_receive(LibavDecoder *decoder, LibavFrame *frame, StrataError *error);
const char *libav_decoder_fault(const LibavDecoder *decoder);
void libav_decoder_close(LibavDecoder *decoder);

StrataStatus libav_encoder_open(LibavCodec codec, PixelFormat pixels, LibavTrack *track,
                                LibavEncoder **encoder, StrataError *error);
StrataStatus libav_encoder_send(LibavEncoder *encoder, const Image *image, int64_t time, StrataError *error);
StrataStatus libav_encoder_receive(LibavEncoder *encoder, LibavPacket *packet, StrataError *error);
void libav_encoder_close(LibavEncoder *encoder);

StrataStatus libav_base_encoder_open(StrataBaseSetup *setup, LibavEncoder **encoder, StrataError *error);
StrataStatus libav_base_encoder_send(LibavEncoder *encoder, const Image *image,
                                     const StrataBaseSource *source, StrataError *error);
bool libav_base_encoder_takes_keys(const LibavEncoder *encoder);
StrataStatus libav_base_decoder_open(const char *codec, LibavDecoder **decoder, StrataError *error);

StrataStatus libav_muxer_open(const LibavFile *file, const char *container, const LibavTrack *track,
                              LibavMuxer **muxer, StrataError *error);
StrataStatus libav_muxer_open_coded(const LibavFile *file, const char *container, LibavCodedTrack *track,
                                    const LibavAudio *audio, LibavMuxer **muxer, StrataError *error);
StrataStatus libav_muxer_write(LibavMuxer *muxer, const LibavPacket *packet, StrataError *error);
void libav_muxer_close(LibavMuxer *muxer);

/* These two are for the module's other parts. */

struct AVFormatContext *demuxer_container(const LibavDemuxer *demuxer);
/* Fills in what the first picture of a track says. */
StrataStatus decoder_probe(const LibavCodedTrack *track, struct AVCodecParameters *parameters,
                           StrataError *error);

#endif
