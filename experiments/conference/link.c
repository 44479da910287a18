#include "experiments/conference/link.h"

#include "experiments/data/table.h"

#include <math.h>
#include <string.h>

bool link_parse(Arena *arena, const char *text, Link *link)
{
    *link = (Link){0};
    Strings words = strings_split(arena, text, " \t");
    double previous = -1;
    for (int i = 0; i < words.count; i++) {
        const char *word = words.item[i], *at = strchr(word, '@');
        RateStep step = {at ? number_from_text(at + 1) : 0,
                         number_from_text(arena_trimmed(arena, word, strcspn(word, "@")))};
        bool in_order = i == 0 ? step.from == 0 : step.from > previous;
        if (!(in_order && step.kbps >= LINK_MIN_KBPS && step.kbps <= LINK_MAX_KBPS))
            return false;
        LIST_ADD(arena, &link->steps, step);
        previous = step.from;
    }
    return link->steps.count > 0;
}

static int step_at(const Link *link, double time)
{
    int step = 0;
    while (step + 1 < link->steps.count && link->steps.item[step + 1].from <= time)
        step++;
    return step;
}

double link_kbps(const Link *link, double time)
{
    return link->steps.item[step_at(link, time)].kbps;
}

double link_wait(const Link *link, double time)
{
    return fmax(link->idle_at - time, 0);
}

double link_send(Link *link, double time, size_t bytes)
{
    double now = fmax(time, link->idle_at), kilobits = (double)bytes * 8 / 1000;
    const RateStep *step = &link->steps.item[step_at(link, now)],
                   *last = &link->steps.item[link->steps.count - 1];
    for (; step < last && kilobits > (step[1].from - now) * step->kbps; step++) {
        kilobits -= (step[1].from - now) * step->kbps;
        now = step[1].from;
    }
    return link->idle_at = now + kilobits / step->kbps;
}
