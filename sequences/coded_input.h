/* What the inputs of H.261 and H.263 and of MPEG video share. */
#ifndef SEQUENCES_CODED_INPUT_H
#define SEQUENCES_CODED_INPUT_H

#include "sequences/container_input.h"
#include "transcoder/core/coded_picture.h"

/* MP4 with 3GP and QuickTime, AVI, or Matroska. It takes 12 bytes to tell. */
bool coded_input_is_container(const uint8_t *head, size_t size);

/* Whether these bytes begin a bare stream of Strata, H.261 or H.263. */
bool coded_input_is_native(const uint8_t *head, size_t size);

/* The pictures are given as they are coded. Says so if the container would have them turned. */
void coded_input_report_orientation(const ContainerInput *container, const Notices *notices);

/* Says in one line what was wrong so far. False, and silent, if nothing was. */
bool coded_input_report_damage(const InputFile *file, const ContainerInput *container,
                               const StreamDamage *damage, const Notices *notices);

#endif
