/* The variable-length codes of MPEG-1 and MPEG-2 (H.262, Annex B). */
#ifndef TRANSCODER_MPEG_SYNTAX_CODES_H
#define TRANSCODER_MPEG_SYNTAX_CODES_H

#include "transcoder/core/codes.h"
#include "util/picture_type.h"

typedef struct MpegCodes {
    CommonCodes common;      /* its events are Table B.14 */
    EventTable intra_events; /* Table B.15 */
    CodeTable i_types, p_types, b_types;
    CodeTable dc_size[2]; /* of luma and of chroma */
    ScanOrder scans[2];   /* by alternate_scan */
} MpegCodes;

/* Release it with free(). NULL when out of memory. */
MpegCodes *mpeg_codes_create(void);

static inline const CodeTable *mpeg_type_codes(const MpegCodes *codes, PictureType type)
{
    return type == PICTURE_I ? &codes->i_types : type == PICTURE_P ? &codes->p_types : &codes->b_types;
}

static inline const EventTable *mpeg_event_codes(const MpegCodes *codes, bool intra_vlc)
{
    return intra_vlc ? &codes->intra_events : &codes->common.events;
}

#endif
