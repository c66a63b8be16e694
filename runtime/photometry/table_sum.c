/* A first pass collects the tables' angles. As long as they are all the same, it adds the tables up
 * on the way, and no second pass is needed. */
#include "photometry/table_sum.h"

#include "base/maths.h"
#include "photometry/footprint.h"
#include "photometry/resample.h"

#include <math.h>

enum {
    MOST_NODES = 1 << 23,
    /* When a list of angles grows longer than this, its repeats are dropped. */
    TIDY_AT = 4 * MAX_AXIS_ANGLES
};

/* A table ends sharply at its edge. In a sum it may fade out over one cell instead, if that cell
 * is at most this wide: a fifth of the 0.25° that regulations allow a test point to move. */
#define NARROW_CELL_DEG 0.05

/* The angles of many tables along one axis. */
typedef struct MergedAxis {
    AngleList nodes;
    AngleList edges; /* just outside each table */
    double least_step_deg;
    size_t tidy_count; /* of the nodes, when their repeats were last dropped */
} MergedAxis;

/* The tables that share a geometry and an orientation. */
typedef struct Family {
    Geometry geometry;
    Orientation orientation;
    MergedAxis h, v;
} Family;

typedef struct Survey {
    LIST_OF(Family) families;
    ScanList scans;
    bool all_alike; /* every table so far is on the sum's nodes, and is added already */
    Fidelity fidelity;
} Survey;

static bool merge_axis(MergedAxis *merged, Axis axis)
{
    if (merged->nodes.count > 2 * merged->tidy_count + TIDY_AT) {
        merged->tidy_count = angle_list_to_axis(&merged->nodes).count;
    }
    double step_deg = axis_least_step_deg(axis);
    merged->least_step_deg =
        merged->nodes.count > 0 ? fmin(merged->least_step_deg, step_deg) : step_deg;
    return angle_list_add(&merged->nodes, axis) &&
           LIST_PUSH(merged->edges, axis_first_deg(axis) - JUMP_WIDTH_DEG) &&
           LIST_PUSH(merged->edges, axis_last_deg(axis) + JUMP_WIDTH_DEG);
}

static bool merge_angles(Survey *survey, const Distribution *table)
{
    size_t i = 0;
    while (i < survey->families.count &&
           !(survey->families.items[i].geometry == table->geometry &&
             orientation_equal(survey->families.items[i].orientation, table->orientation))) {
        i++;
    }
    return (i < survey->families.count ||
            LIST_PUSH(survey->families, (Family){table->geometry, table->orientation})) &&
           merge_axis(&survey->families.items[i].h, table->h) &&
           merge_axis(&survey->families.items[i].v, table->v);
}

static bool survey_table(Survey *survey, Distribution *sum, Addend addend, lid_error *error)
{
    const Distribution *table = addend.table;
    bool is_first = !sum->cd;
    if (is_first && !distribution_create_like(sum, table, error)) {
        return false;
    }
    if (is_first || !distribution_same_nodes(sum, table)) {
        survey->all_alike = is_first;
        if (window_sides_apart(distribution_own_window(sum), distribution_own_window(table)) > 0) {
            survey->fidelity = EXACT_AT_NODES;
        }
        if (!merge_angles(survey, table)) {
            return lid_fail_memory(error);
        }
    }
    return distribution_list_scans(table, &survey->scans, error) &&
           (!survey->all_alike || distribution_add(sum, table, addend.weight, error));
}

/* Interpolation would let a table fade from its edge to the next node. Where that node is far
 * away, a dark node is added just outside the edge. */
static bool add_edges(MergedAxis *merged)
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
    angle_list_to_axis(&merged->nodes);
    return true;
}

/* Keeps both ends, and of the rest those that are at least `gap_deg` apart. */
static void thin_out(AngleList *nodes, double gap_deg)
{
    size_t kept = 1;
    for (size_t i = 1; i < nodes->count; i++) {
        if (nodes->items[i] >= nodes->items[kept - 1] + gap_deg - SAME_ANGLE_DEG ||
            i + 1 == nodes->count) {
            nodes->items[kept++] = nodes->items[i];
        }
    }
    nodes->count = kept;
}

/* Sorts the family's nodes, and thins them if they are too many. That starts with those that lie
 * closer together than any one table's own. */
static bool finish_family(Family *family, Fidelity *fidelity)
{
    if (!add_edges(&family->h) || !add_edges(&family->v)) {
        return false;
    }
    AngleList *h = &family->h.nodes;
    AngleList *v = &family->v.nodes;
    double steps = 0.25;
    while (MAX(h->count, v->count) > MAX_AXIS_ANGLES || h->count * v->count > MOST_NODES) {
        thin_out(h, steps * family->h.least_step_deg);
        thin_out(v, steps * family->v.least_step_deg);
        *fidelity = MAX(*fidelity, steps > 1 ? THINNED : EXACT_AT_NODES);
        steps *= 2;
    }
    return true;
}

/* The family's angles, as a table with no values. */
static Distribution outline_of(Family *family)
{
    return (Distribution){family->geometry, family->orientation,
                          angle_list_to_axis(&family->h.nodes),
                          angle_list_to_axis(&family->v.nodes)};
}

static void family_free(Family *family)
{
    free(family->h.nodes.items);
    free(family->h.edges.items);
    free(family->v.nodes.items);
    free(family->v.edges.items);
}

static bool merge_as_upright(Family *upright, Family *family)
{
    Distribution outline = outline_of(family);
    UprightNodes nodes;
    bool ok = upright_nodes_find(&nodes, &outline) && merge_axis(&upright->h, nodes.h) &&
              merge_axis(&upright->v, nodes.v);
    upright_nodes_free(&nodes);
    return ok;
}

static bool create_common_table(Survey *survey, Distribution *sum, lid_error *error)
{
    Family upright = {GEOMETRY_A, orientation_level()};
    Family *common = survey->families.count == 1 ? survey->families.items : &upright;
    bool ok = true;
    for (size_t i = 0; ok && common == &upright && i < survey->families.count; i++) {
        Family *family = &survey->families.items[i];
        ok = finish_family(family, &survey->fidelity) && merge_as_upright(&upright, family);
        survey->fidelity = MAX(survey->fidelity, EXACT_AT_NODES);
    }
    ok = (ok && finish_family(common, &survey->fidelity)) || lid_fail_memory(error);
    if (ok) {
        Distribution outline = outline_of(common);
        ok = distribution_create_like(sum, &outline, error);
    }
    family_free(&upright);
    return ok;
}

/* Asks for each table in turn. `survey` collects their angles in the first pass, and is NULL in the
 * second. */
static bool visit_tables(Distribution *sum, Addends addends, Survey *survey, lid_error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < addends.count; i++) {
        Addend addend = {0};
        ok = addends.get(addends.context, i, &addend, error);
        if (ok && addend.table) {
            ok = survey ? survey_table(survey, sum, addend, error)
                        : distribution_add(sum, addend.table, addend.weight, error);
        }
    }
    return ok;
}

bool tables_sum(Distribution *sum, Addends addends, Fidelity *fidelity, lid_error *error)
{
    *sum = (Distribution){0};
    Survey survey = {.all_alike = true};
    bool ok = visit_tables(sum, addends, &survey, error);
    if (ok && !survey.all_alike) {
        distribution_free(sum);
        ok = create_common_table(&survey, sum, error) && visit_tables(sum, addends, NULL, error);
    }
    sum->scans = survey.scans;
    *fidelity = MAX(*fidelity, survey.fidelity);
    for (size_t i = 0; i < survey.families.count; i++) {
        family_free(&survey.families.items[i]);
    }
    free(survey.families.items);
    if (!ok) {
        distribution_free(sum);
    }
    return ok;
}

static bool get_from_array(void *context, size_t number, Addend *addend, lid_error *error)
{
    (void)error;
    *addend = ((const Addend *)context)[number];
    return true;
}

Addends addends_of(const Addend *array, size_t count)
{
    return (Addends){count, get_from_array, (void *)array};
}
