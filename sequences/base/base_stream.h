/* A base layer that someone else has coded, from a bare stream or a container. */
#ifndef SEQUENCES_BASE_BASE_STREAM_H
#define SEQUENCES_BASE_BASE_STREAM_H

#include <strata/strata.h>

typedef struct BaseStreamPlan {
    const char *path;      /* must outlive the encoder */
    int64_t source_frames; /* 0 if that is not known yet */
    bool may_be_longer;    /* than the source */
} BaseStreamPlan;

/* Refuses, now or during coding, a stream that is damaged or whose size or length is not the base layer's. */
StrataStatus base_stream_attach(StrataEncoder *encoder, const BaseStreamPlan *plan, StrataError *error);

#endif
