#include "tools/lidview/viewer/stats.h"

#include "base/maths.h"
#include "formats/base/clock.h"

#include <glad/gl.h>
#include <string.h>

void stats_start_picture(Stats *stats)
{
    glFinish();
    stats->picture_start_s = stats->pass_start_s = clock_s();
}

static void record(Stats *stats, const char *name, double start_s)
{
    glFinish();
    stats->pass_start_s = clock_s();
    for (PassTimes *pass = stats->passes; pass < stats->passes + MAX_TIMED_PASSES; pass++) {
        if (!pass->name || strcmp(pass->name, name) == 0) {
            /* If memory runs out, the median is taken over fewer pictures. */
            pass->name =
                LIST_PUSH(pass->ms, 1000 * (stats->pass_start_s - start_s)) ? name : pass->name;
            return;
        }
    }
}

void stats_end_pass(void *stats, const char *name)
{
    record(stats, name, ((Stats *)stats)->pass_start_s);
}

void stats_end_picture(Stats *stats)
{
    record(stats, "frame", stats->picture_start_s);
}

json_t *stats_as_json(Stats *stats)
{
    json_t *report = json_object();
    for (PassTimes *pass = stats->passes; pass < stats->passes + MAX_TIMED_PASSES && pass->name;
         pass++) {
        qsort(pass->ms.items, pass->ms.count, sizeof(double), compare_doubles);
        double median_ms = pass->ms.items[(pass->ms.count - 1) / 2];
        json_object_set_new(report, pass->name, json_real(round(1000 * median_ms) / 1000));
    }
    return report;
}

void stats_free(Stats *stats)
{
    for (size_t i = 0; i < MAX_TIMED_PASSES; i++) {
        free(stats->passes[i].ms.items);
    }
}
