/* A luminous intensity distribution: a source or a beam as a table on its own angles. It is
 * bilinear in those angles, and zero outside them. */
#ifndef LID_DISTRIBUTION_H
#define LID_DISTRIBUTION_H

#include "base/error.h"
#include "photometry/scan.h"

enum {
    /* These limits bound memory and reject nonsense. lid-input(7) lists them. */
    MAX_AXIS_ANGLES = 1 << 16,
    MAX_SOURCE_VALUES = 1 << 25,
};
#define MAX_INTENSITY_CD 1e9

typedef struct Distribution {
    Geometry geometry;
    Orientation orientation;
    Axis h, v;
    float *cd;      /* a row of h.count values for each V */
    ScanList scans; /* what it was made from; empty if it was measured on its own nodes */
} Distribution;

typedef struct Peak {
    double cd;
    Angles at;
} Peak;

static inline double tolerance_at_cd(lid_tolerance tolerance, double cd)
{
    return tolerance.relative * cd + tolerance.absolute_cd;
}

/* Both create an unrotated type A table of zeros. The first leaves the angles for the caller to
 * fill. */
bool distribution_create(Distribution *table, size_t h_count, size_t v_count, lid_error *error);
bool distribution_create_on(Distribution *table, Axis h, Axis v, lid_error *error);
bool distribution_create_on_grid(Distribution *table, const lid_grid *grid, lid_error *error);
/* Creates a table of zeros with the nodes, geometry and orientation of another. */
bool distribution_create_like(Distribution *table, const Distribution *like, lid_error *error);
bool distribution_copy(Distribution *copy, const Distribution *table, lid_error *error);
void distribution_free(Distribution *table);

static inline size_t distribution_size(const Distribution *table)
{
    return table->h.count * table->v.count;
}

/* The table's own angles of cd[node]. */
static inline Angles distribution_node_angles(const Distribution *table, size_t node)
{
    return (Angles){table->h.deg[node % table->h.count], table->v.deg[node / table->h.count]};
}

/* Type A and not turned: its own angles are the driver's H and V. */
bool distribution_is_upright(const Distribution *table);
bool distribution_same_nodes(const Distribution *a, const Distribution *b);
Window distribution_own_window(const Distribution *table);
Angles distribution_seen_angles(const Distribution *table, Angles own);
double distribution_own_cd(const Distribution *table, Angles own);

/* Adds the table's scans to a list, or its own nodes as a scan if it has none. */
bool distribution_list_scans(const Distribution *table, ScanList *scans, lid_error *error);

/* These take the driver's angles, whatever the table's geometry and orientation. A table spans a
 * direction if it has a value there, and covers it if that value was measured. */
bool distribution_spans(const Distribution *table, Angles at);
bool distribution_covers(const Distribution *table, Angles at);
double distribution_measured_v_step_deg(const Distribution *table, Angles at);
double distribution_cd(const Distribution *table, Angles at);
double distribution_cd_toward(const Distribution *table, Direction direction);
Peak distribution_peak(const Distribution *table);

/* The exact integral of the bilinear table. */
double distribution_flux_lm(const Distribution *table);

/* Mirror or transpose the table's own angles, with no loss. */
void distribution_reverse_h(Distribution *table);
void distribution_reverse_v(Distribution *table);
bool distribution_transpose(Distribution *table, lid_error *error);

/* For a table that was filled in with falling angles: the same beam, on rising ones. */
void distribution_sort_falling_axes(Distribution *table);

/* Mirror the beam as the driver sees it. */
void distribution_flip_h(Distribution *table);
void distribution_flip_v(Distribution *table);
void distribution_turn(Distribution *table, Orientation turn);

#endif
