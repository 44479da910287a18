/* The parts of a rate-distortion report. */
#ifndef EXPERIMENTS_KINDS_RATE_DISTORTION_SECTIONS_H
#define EXPERIMENTS_KINDS_RATE_DISTORTION_SECTIONS_H

#include "experiments/jobs/findings.h"
#include "experiments/report/report.h"

/* BD-rates against each anchor. */
void section_deltas(const Findings *findings, Report *report);

/* Time, memory, and how the bits divide between layers. */
void section_costs(const Findings *findings, Report *report);

/* Curves, frames and crops. */
void section_clip(const Findings *findings, const Clip *clip, Report *report);

#endif
