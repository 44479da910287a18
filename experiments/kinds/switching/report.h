/* The report of a switching study. */
#ifndef EXPERIMENTS_KINDS_SWITCHING_REPORT_H
#define EXPERIMENTS_KINDS_SWITCHING_REPORT_H

#include "experiments/jobs/findings.h"
#include "experiments/report/report.h"

void switching_report(const Findings *findings, Report *report);

#endif
