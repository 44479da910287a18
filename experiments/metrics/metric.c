#include "experiments/metrics/metric.h"

#include "util/arith.h"

#include <string.h>

#define METRIC_TABLE(ROW) \
    ROW(psnr_metric)      \
    ROW(ssim_metric)      \
    ROW(ms_ssim_metric)

#define DECLARE(metric) extern const Metric metric;
#define ADDRESS(metric) &(metric),

METRIC_TABLE(DECLARE)
static const Metric *const metrics[] = {METRIC_TABLE(ADDRESS)};
_Static_assert(COUNT_OF(metrics) <= MAX_METRICS, "raise MAX_METRICS");

const Metric *metric_get(int index)
{
    return index < COUNT_OF(metrics) ? metrics[index] : NULL;
}

int metric_find(const char *name)
{
    for (int i = 0; i < COUNT_OF(metrics); i++)
        if (strcmp(metrics[i]->name, name) == 0)
            return i;
    return -1;
}
