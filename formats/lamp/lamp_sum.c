#include "formats/lamp/lamp_sum.h"

#include "core/maths.h"
#include "photometry/cookies/cookie_expand.h"
#include "photometry/resample.h"

enum {
    MAX_MERGED_NODES = 1 << 23,
    TIDY_AT = 4 * MAX_AXIS_ANGLES
};

/* Across a cell this narrow, a source may fade instead of ending. */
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
} Survey;

static bool merge_axis(MergedAxis *merged, Axis axis)
{
    if (merged->nodes.count > TIDY_AT) {
        /* More than an axis can hold rule a merged table out, so the rest need not be kept. */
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

/* A source ends at its edge. Where the next node is far off, one more keeps it from fading there.
 */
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
        survey->footprint = footprint_union(survey->footprint, footprint_of(source));
    } else {
        return !survey->all_alike || distribution_add(beam, source, weight, error);
    }
    if (!merge_axis(&survey->h, source->h) || !merge_axis(&survey->v, source->v)) {
        return lid_fail_memory(error);
    }
    return !survey->all_alike || distribution_add(beam, source, weight, error);
}

/* With a survey, looks the lit sources over; without, adds them to the beam. */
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

bool lamp_beam(const Lamp *lamp, const float *weights, Distribution *beam, lid_error *error)
{
    *beam = (Distribution){0};
    if (lamp->is_compact) {
        return cookies_sum(beam, lamp->cookies, weights, error);
    }
    Survey survey = {.all_alike = true};
    bool ok = visit_sources(lamp, weights, &survey, beam, error);
    if (ok && !survey.all_alike) {
        distribution_free(beam);
        ok = create_common_table(&survey, beam, error) &&
             visit_sources(lamp, weights, NULL, beam, error);
    }
    free(survey.h.nodes.items);
    free(survey.h.edges.items);
    free(survey.v.nodes.items);
    free(survey.v.edges.items);
    if (!ok) {
        distribution_free(beam);
    }
    return ok;
}

static bool reaches_any(const LampSource *source, const Angles *directions, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (window_holds(source->footprint.window, directions[i])) {
            return true;
        }
    }
    return false;
}

static void add_at(const Distribution *table, double weight, const Angles *directions, size_t count,
                   double *cd)
{
    for (size_t i = 0; i < count; i++) {
        cd[i] += weight * distribution_cd(table, directions[i]);
    }
}

bool lamp_probe(const Lamp *lamp, const float *weights, const Angles *directions, size_t count,
                double *cd, lid_error *error)
{
    memset(cd, 0, count * sizeof *cd);
    Distribution table = {0};
    bool ok = true;
    if (lamp->is_compact) {
        ok = cookies_sum(&table, lamp->cookies, weights, error);
        add_at(&table, 1, directions, ok ? count : 0, cd);
        distribution_free(&table);
        return ok;
    }
    Coder coder = {0};
    for (size_t i = 0; ok && i < lamp->sources.count; i++) {
        if (weights[i] > 0 && reaches_any(&lamp->sources.items[i], directions, count)) {
            ok = lamp_read_source(lamp, i, &coder, &table, error);
            add_at(&table, weights[i], directions, ok ? count : 0, cd);
            distribution_free(&table);
        }
    }
    coder_free(&coder);
    return ok;
}
