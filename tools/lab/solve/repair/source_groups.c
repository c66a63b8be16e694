#include "tools/lab/solve/repair/source_groups.h"

#include "base/maths.h"
#include "photometry/resample.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_GROUPS = 600,        /* the solver's time grows with the cube of this */
    MOST_VALUES = 1 << 28,    /* in all the groups' tables: a gigabyte */
    WEIGHT_STEPS = 100 * 1000 /* five decimals */
};

#define LEAST_CHANGE 1e-5 /* a level that changes by less keeps its weights to the last digit */

/* Sources are grouped if all of these are equal. */
typedef struct GroupKey {
    double size_class, weight_class, row, column;
} GroupKey;

typedef struct PlacedSource {
    GroupKey key;
    Angles peak;
    size_t number;
} PlacedSource;

static int compare_placed(const void *a, const void *b)
{
    const GroupKey *left = &((const PlacedSource *)a)->key;
    const GroupKey *right = &((const PlacedSource *)b)->key;
    int order = compare_doubles(&left->size_class, &right->size_class);
    order = order ? order : compare_doubles(&left->weight_class, &right->weight_class);
    order = order ? order : compare_doubles(&left->row, &right->row);
    return order ? order : compare_doubles(&left->column, &right->column);
}

/* The width of a square that has the source's flux at its peak intensity. */
static double width_deg(const Distribution *table, Peak peak)
{
    return peak.cd > 0 ? degrees(sqrt(distribution_flux_lm(table) / peak.cd)) : 0;
}

static bool place_sources(PlacedSource *placed, const LabBeam *start, lid_error *error)
{
    const float *flux = beam_flux_weights(start);
    Coder coder = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < start->lamp->sources.count; i++) {
        Distribution table = {0};
        if (!beam_source_is_off(start, i) &&
            (ok = lamp_read_source(start->lamp, i, &coder, &table, error))) {
            Peak peak = distribution_peak(&table);
            /* From one size class to the next, the width grows fourfold. */
            double size_class = round(log2(fmax(width_deg(&table, peak), 1e-3)) / 2);
            *placed++ = (PlacedSource){{size_class, ceil(2.0 * flux[i])}, peak.at, i};
        }
        distribution_free(&table);
    }
    coder_free(&coder);
    return ok;
}

/* Groups the sources by square cells, which are so many of their widths across. */
static void group_by_cells(SourceGroups *groups, PlacedSource *placed, double widths)
{
    for (size_t i = 0; i < groups->live_source_count; i++) {
        double cell_deg = widths * pow(4, placed[i].key.size_class);
        placed[i].key.row = floor(placed[i].peak.v_deg / cell_deg);
        placed[i].key.column = floor(placed[i].peak.h_deg / cell_deg);
    }
    qsort(placed, groups->live_source_count, sizeof *placed, compare_placed);
    groups->count = 0;
    for (size_t i = 0; i < groups->live_source_count; i++) {
        groups->count += i == 0 || compare_placed(&placed[i - 1], &placed[i]) != 0;
        groups->members[placed[i].number].group = groups->count - 1;
    }
}

static bool group_neighbours(SourceGroups *groups, const LabBeam *start, lid_error *error)
{
    PlacedSource *placed = calloc(groups->live_source_count, sizeof *placed);
    bool ok = (placed || lid_fail_memory(error)) && place_sources(placed, start, error);
    for (int step = 0; ok && groups->count > MOST_GROUPS; step++) {
        group_by_cells(groups, placed, 0.25 * pow(1.15, step));
    }
    free(placed);
    return ok;
}

/* A group's sources keep their proportions, and the brightest sets its level. */
static void share_levels(SourceGroups *groups, const LabBeam *start)
{
    const float *flux = beam_flux_weights(start);
    size_t source_count = start->lamp->sources.count;
    for (size_t i = 0; i < source_count; i++) {
        size_t group = groups->members[i].group;
        if (group != IN_NO_GROUP) {
            groups->start_levels[group] = fmax(groups->start_levels[group], flux[i]);
        }
    }
    for (size_t i = 0; i < source_count; i++) {
        GroupMember *member = &groups->members[i];
        if (member->group != IN_NO_GROUP) {
            double level = groups->start_levels[member->group];
            member->share = level > 0 ? (float)(flux[i] / level) : 1;
        }
    }
}

/* Keeps one dark node round the light, so that the table reads the same everywhere. */
static bool copy_lit_part(Distribution *part, const Distribution *table, lid_error *error)
{
    size_t left = table->h.count - 1;
    size_t bottom = table->v.count - 1;
    size_t right = 0;
    size_t top = 0;
    for (size_t y = 0; y < table->v.count; y++) {
        for (size_t x = 0; x < table->h.count; x++) {
            if (table->cd[y * table->h.count + x] > 0) {
                left = MIN(left, x);
                right = MAX(right, x);
                bottom = MIN(bottom, y);
                top = y;
            }
        }
    }
    left = MAX(MIN(left, right), 1) - 1;
    bottom = MAX(MIN(bottom, top), 1) - 1;
    Distribution nodes = {table->geometry,
                          table->orientation,
                          {table->h.deg + left, MIN(right + 2, table->h.count) - left},
                          {table->v.deg + bottom, MIN(top + 2, table->v.count) - bottom}};
    return distribution_create_like(part, &nodes, error) && distribution_add(part, table, 1, error);
}

/* Of one group, or of all for IN_NO_GROUP. */
static const Distribution *light_up(LabBeam *beam, const SourceGroups *groups, size_t group,
                                    lid_error *error)
{
    float *weights = beam_edit_weights(beam, "");
    for (size_t i = 0; i < beam->lamp->sources.count; i++) {
        const GroupMember *member = &groups->members[i];
        weights[i] = group == IN_NO_GROUP || member->group == group ? member->share : 0;
    }
    return beam_table(beam, error);
}

static bool read_lights(SourceGroups *groups, const LabBeam *start, lid_error *error)
{
    LabBeam *beam = beam_copy(start, error);
    if (!beam) {
        return false;
    }
    beam_set_dimming(beam, (Dimming){.exponent = 1}, "");
    bool ok = light_up(beam, groups, IN_NO_GROUP, error) &&
              distribution_copy(&groups->all, &beam->table, error);
    size_t value_count = 0;
    for (size_t i = 0; ok && i < groups->count; i++) {
        ok = light_up(beam, groups, i, error) &&
             copy_lit_part(&groups->lights[i], &beam->table, error);
        value_count += distribution_size(&groups->lights[i]);
        if (ok && value_count > MOST_VALUES) {
            ok = lid_fail(error, start->lamp->path, 0,
                          "solving would need more than a gigabyte for the sources' tables; "
                          "switch off those that need not change, with --off");
        }
    }
    beam_destroy(beam);
    return ok;
}

bool source_groups_create(SourceGroups *groups, const LabBeam *start, lid_error *error)
{
    size_t source_count = start->lamp->sources.count;
    *groups = (SourceGroups){.members = calloc(source_count, sizeof(GroupMember)),
                             .start_levels = calloc(MOST_GROUPS, sizeof(double)),
                             .lights = calloc(MOST_GROUPS, sizeof(Distribution))};
    if (!groups->members || !groups->start_levels || !groups->lights) {
        return lid_fail_memory(error);
    }
    for (size_t i = 0; i < source_count; i++) {
        groups->members[i].group = beam_source_is_off(start, i) ? IN_NO_GROUP : groups->count++;
    }
    groups->live_source_count = groups->count;
    if (groups->count > MOST_GROUPS && !group_neighbours(groups, start, error)) {
        return false;
    }
    share_levels(groups, start);
    return read_lights(groups, start, error);
}

void source_groups_free(SourceGroups *groups)
{
    for (size_t i = 0; groups->lights && i < MOST_GROUPS; i++) {
        distribution_free(&groups->lights[i]);
    }
    distribution_free(&groups->all);
    free(groups->lights);
    free(groups->start_levels);
    free(groups->members);
    *groups = (SourceGroups){0};
}

void source_groups_command(const SourceGroups *groups, const LabBeam *start, const double *change,
                           LabBeam *beam, double *reached)
{
    size_t source_count = start->lamp->sources.count;
    const GroupMember *members = groups->members;
    float *weights = beam_edit_weights(beam, "");
    for (size_t i = 0; i < source_count; i++) {
        size_t group = members[i].group;
        double level = group == IN_NO_GROUP ? 0 : groups->start_levels[group] + change[group];
        weights[i] = (float)(members[i].share * CLAMP(level, 0, 1));
    }

    Dimming stepless = beam->dimming;
    stepless.bits = 0;
    lid_dimming_to_commands(stepless, weights, source_count);
    double steps = beam->dimming.bits > 0 ? (1 << beam->dimming.bits) - 1 : WEIGHT_STEPS;
    for (size_t i = 0; i < source_count; i++) {
        bool is_kept =
            members[i].group == IN_NO_GROUP || fabs(change[members[i].group]) < LEAST_CHANGE;
        double rounded = round(CLAMP(weights[i], 0, 1) * steps) / steps;
        weights[i] = is_kept ? start->weights[i] : (float)rounded;
    }

    const float *flux = beam_flux_weights(beam);
    for (size_t i = 0; i < source_count; i++) {
        if (members[i].share == 1) {
            reached[members[i].group] = flux[i] - groups->start_levels[members[i].group];
        }
    }
}
