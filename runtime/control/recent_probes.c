#include "control/recent_probes.h"

#include "core/lamp.h"

#include <stdlib.h>

enum {
    MOST_KEPT_VALUES = 1 << 17 /* half a megabyte */
};

bool lid_recent_probes_create(RecentProbes *probes, const lid_lamp *lamp)
{
    size_t source_count = lid_source_count(lamp);
    probes->lamp = lamp;
    probes->capacity = CLAMP(MOST_KEPT_VALUES / source_count, 1, MOST_RECENT_PROBES);
    probes->probed_count = probes->oldest = 0;
    probes->cd = malloc(probes->capacity * source_count * sizeof(float));
    return probes->cd != NULL;
}

const float *lid_recent_probes_at(RecentProbes *probes, Angles at)
{
    size_t source_count = lid_source_count(probes->lamp);
    for (size_t i = 0; i < MIN(probes->probed_count, probes->capacity); i++) {
        if (probes->at[i].h_deg == at.h_deg && probes->at[i].v_deg == at.v_deg) {
            return probes->cd + i * source_count;
        }
    }
    size_t oldest = probes->oldest;
    probes->oldest = oldest + 1 < probes->capacity ? oldest + 1 : 0;
    probes->probed_count++;
    float *cd = probes->cd + oldest * source_count;
    probes->at[oldest] = at;
    lid_cookies_at(probes->lamp, at, cd);
    return cd;
}
