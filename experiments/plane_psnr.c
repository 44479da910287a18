#include "experiments/plane_psnr.h"

#include "experiments/metrics/metric.h"

double plane_psnr(const StrataPicture *reference, const StrataPicture *test, int plane)
{
    const Metric *psnr = metric_get(metric_find("psnr"));
    Image a = image_of_picture(reference), b = image_of_picture(test);
    double raw = 0;
    psnr->measure(&a, &b, plane, &raw); /* it allocates nothing, so it cannot fail */
    return psnr->show(raw);
}
