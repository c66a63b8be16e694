#include "formats/lamp/lamp_sum.h"

#include "core/maths.h"
#include "photometry/cookies/cookie_expand.h"
#include "photometry/resample.h"

enum {
    MAX_MERGED_NODES = 1 << 23,
    TIDY_AT = 4 * MAX_AXIS_ANGLES
};

/* A source ends sharply at its edge. In a sum it may fade out over one cell instead, if that cell
 * is at most this wide: a fifth of the 0.25° that regulations allow a test point to move. */
#define NARROW_CELL_DEG 0.05

/* The angles of many sources along one axis. */
typedef struct MergedAxis {
    AngleList nodes;
    AngleList edges; /* just outside each source */
} MergedAxis;

typedef struct Survey {
    Footprint footprint;
    MergedAxis h, v;
    bool all_alike; /* every lit source so far is on the beam's nodes, and is added already */
    bool windows_differ, is_resampled;
} Survey;

static bool merge_axis(MergedAxis *merged, Axis axis)
{
    if (merged->nodes.count > TIDY_AT) {
        /* Once there are more angles than an axis can hold, no merged table is possible, so the
         * rest need not be kept. */
        size_t distinct = angle_list_to_axis(&merged->nodes).count;
        merged->nodes.count = MIN(distinct, (size_t)MAX_AXIS_ANGLES + 1);
    }
    if (!LIST_RESERVE(merged->nodes, axis.count) ||
        !LIST_PUSH(merged->edges, axis_first_deg(axis) - JUMP_WIDTH_DEG) ||
        !LIST_PUSH(merged->edges, axis_last_deg(axis) + JUMP_WIDTH_DEG)) {
        return false;
    }
    for (size_t i = 0; i < axis.count; i++) {
        merged->nodes.items[merged->nodes.count++] = axis.deg[i];
    }
    return true;
}

/* Interpolation would let a source fade from its edge to the next node. Where that node is far
 * away, a dark node is added just outside the edge. */
static bool finish_axis(MergedAxis *merged, Axis *axis)
{
    size_t count = angle_list_to_axis(&merged->nodes).count;
    for (size_t i = 0; i < merged->edges.count; i++) {
        double outside_deg = merged->edges.items[i];
        Axis sorted = {merged->nodes.items, count};
        AxisPlace place;
        if (axis_locate(sorted, outside_deg, &place) &&
            sorted.deg[place.first + 1] - sorted.deg[place.first] >
                NARROW_CELL_DEG + SAME_ANGLE_DEG &&
            !LIST_PUSH(merged->nodes, outside_deg)) {
            return false;
        }
    }
    *axis = angle_list_to_axis(&merged->nodes);
    return true;
}

static bool create_common_table(Survey *survey, Distribution *beam, lid_error *error)
{
    Axis h;
    Axis v;
    if (!finish_axis(&survey->h, &h) || !finish_axis(&survey->v, &v)) {
        return lid_fail_memory(error);
    }
    if (survey->footprint.upright && h.count <= MAX_AXIS_ANGLES && v.count <= MAX_AXIS_ANGLES &&
        h.count * v.count <= MAX_MERGED_NODES) {
        return distribution_create_on(beam, h, v, error);
    }
    survey->is_resampled = true;
    lid_grid grid = footprint_grid(survey->footprint);
    return distribution_create_on_grid(beam, &grid, error);
}

static bool survey_source(Survey *survey, Distribution *beam, const Distribution *source,
                          float weight, lid_error *error)
{
    if (!beam->cd) {
        if (!distribution_create_on(beam, source->h, source->v, error)) {
            return false;
        }
        beam->geometry = source->geometry;
        beam->orientation = source->orientation;
        survey->footprint = footprint_of(source);
    } else if (!distribution_same_nodes(beam, source)) {
        survey->all_alike = false;
        Footprint own = footprint_of(source);
        survey->windows_differ |= window_sides_apart(own.window, survey->footprint.window) > 0;
        survey->footprint = footprint_union(survey->footprint, own);
    } else {
        return !survey->all_alike || distribution_add(beam, source, weight, error);
    }
    if (!merge_axis(&survey->h, source->h) || !merge_axis(&survey->v, source->v)) {
        return lid_fail_memory(error);
    }
    return !survey->all_alike || distribution_add(beam, source, weight, error);
}

/* The first pass gives a survey, which collects the angles of the lit sources. The second gives
 * NULL, and adds them to the beam. */
static bool visit_sources(const Lamp *lamp, const float *weights, Survey *survey,
                          Distribution *beam, lid_error *error)
{
    Coder coder = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < lamp->sources.count; i++) {
        bool gives_shape_to_dark_beam = i + 1 == lamp->sources.count && !beam->cd;
        if (weights[i] > 0 || gives_shape_to_dark_beam) {
            Distribution source;
            ok = lamp_read_source(lamp, i, &coder, &source, error) &&
                 (survey ? survey_source(survey, beam, &source, weights[i], error)
                         : distribution_add(beam, &source, weights[i], error));
            distribution_free(&source);
        }
    }
    coder_free(&coder);
    return ok;
}

static void survey_free(Survey *survey)
{
    free(survey->h.nodes.items);
    free(survey->h.edges.items);
    free(survey->v.nodes.items);
    free(survey->v.edges.items);
}

static bool lights_an_imager(const lid_lamp *cookies, const float *weights)
{
    for (size_t i = 0; i < lid_imager_count(cookies); i++) {
        if (weights[lid_imager_at(cookies, i)->source] > 0) {
            return true;
        }
    }
    return false;
}

bool lamp_sum_cookies(const lid_lamp *cookies, const float *weights, Distribution *beam,
                      lid_error *error)
{
    if (lid_part_count(cookies) == 0 || lights_an_imager(cookies, weights)) {
        return cookies_sum(beam, cookies, weights, error);
    }
    *beam = (Distribution){0};
    Distribution parts[LID_MAX_PARTS] = {0};
    Survey survey = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < LID_MAX_PARTS; i++) {
        ok = cookies_sum(&parts[i], lid_part_at(cookies, i), weights, error) &&
             survey_source(&survey, beam, &parts[i], 1, error);
    }
    distribution_free(beam);
    ok = ok && create_common_table(&survey, beam, error);
    for (size_t i = 0; i < LID_MAX_PARTS; i++) {
        ok = ok && distribution_add(beam, &parts[i], 1, error);
        distribution_free(&parts[i]);
    }
    survey_free(&survey);
    return ok;
}

bool lamp_sum(const Lamp *lamp, const float *weights, Distribution *beam, bool *is_exact,
              lid_error *error)
{
    *beam = (Distribution){0};
    Survey survey = {.all_alike = true};
    bool ok = lamp->is_compact ? lamp_sum_cookies(lamp->cookies, weights, beam, error)
                               : visit_sources(lamp, weights, &survey, beam, error);
    if (ok && !survey.all_alike) {
        distribution_free(beam);
        ok = create_common_table(&survey, beam, error) &&
             visit_sources(lamp, weights, NULL, beam, error);
    }
    if (is_exact) {
        *is_exact = !survey.windows_differ && !survey.is_resampled;
    }
    survey_free(&survey);
    if (!ok) {
        distribution_free(beam);
    }
    return ok;
}

/* One of the directions. They are sorted by H, so that a small source looks at only its own. */
typedef struct Probe {
    Angles at;
    size_t number;
} Probe;

static int compare_probes(const void *a, const void *b)
{
    return compare_doubles(&((const Probe *)a)->at.h_deg, &((const Probe *)b)->at.h_deg);
}

static size_t probes_left_of(const Probe *probes, size_t count, double h_deg)
{
    size_t low = 0;
    while (low < count) {
        size_t middle = low + (count - low) / 2;
        if (probes[middle].at.h_deg < h_deg) {
            low = middle + 1;
        } else {
            count = middle;
        }
    }
    return low;
}

typedef struct Probing {
    const Lamp *lamp;
    Probe *probes;
    size_t count;
    double *cd;
    Coder coder;
} Probing;

/* The source is unpacked only if it reaches a probe. */
static bool probe_source(Probing *job, size_t source, double weight, lid_error *error)
{
    Window window = job->lamp->sources.items[source].footprint.window;
    size_t first = probes_left_of(job->probes, job->count, window.left_deg - JUMP_WIDTH_DEG);
    size_t end = probes_left_of(job->probes, job->count, window.right_deg + JUMP_WIDTH_DEG);
    Distribution table = {0};
    for (const Probe *probe = job->probes + first; probe < job->probes + end; probe++) {
        if (!window_holds(window, probe->at)) {
            continue;
        }
        if (!table.cd && !lamp_read_source(job->lamp, source, &job->coder, &table, error)) {
            return false;
        }
        job->cd[probe->number] += weight * distribution_cd(&table, probe->at);
    }
    distribution_free(&table);
    return true;
}

bool lamp_probe(const Lamp *lamp, const float *weights, Directions at, double *cd, lid_error *error)
{
    Probing job = {lamp, calloc(at.count + 1, sizeof(Probe)), at.count, cd};
    if (!job.probes) {
        return lid_fail_memory(error);
    }
    for (size_t i = 0; i < at.count; i++) {
        job.probes[i] = (Probe){{at.h_deg[i], at.v_deg[i]}, i};
        cd[i] = 0;
    }
    qsort(job.probes, at.count, sizeof(Probe), compare_probes);
    bool ok = true;
    for (size_t i = 0; ok && i < lamp->sources.count; i++) {
        ok = weights[i] <= 0 || probe_source(&job, i, weights[i], error);
    }
    coder_free(&job.coder);
    free(job.probes);
    return ok;
}
