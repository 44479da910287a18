/* The report of a loss study: a part for each rate point. */
#ifndef EXPERIMENTS_KINDS_LOSS_REPORT_H
#define EXPERIMENTS_KINDS_LOSS_REPORT_H

#include "experiments/report/report.h"
#include "experiments/run/findings.h"

void loss_report(const Findings *findings, Report *page);

#endif
