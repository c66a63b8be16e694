#include "photometry/reorient.h"

#include "base/maths.h"
#include "photometry/resample.h"

/* The initial step of the table, and the widest step at which its error is checked. Both are
 * choices: the refinement sets the accuracy. */
#define FIRST_STEP_DEG 5.0
#define WIDEST_SAMPLE_STEP_DEG 0.5
#define FLUX_TOLERANCE 0.002 /* a choice, below the 0.5 % at which an export warns */

enum {
    MOST_ROUNDS = 16, /* these limit time and memory */
    MOST_TRIES = 3,
    MOST_NODES = 1 << 22
};

/* A direction in the new axes, and what the beam gives there. */
typedef struct Sample {
    Angles own;
    float cd;
} Sample;

typedef struct Refinement {
    const Distribution *beam;
    Distribution *table;
    Geometry geometry;
    Orientation orientation;
    LIST_OF(Sample) samples;
    AngleList angles[2]; /* H, then V */
    double unit_deg;     /* every angle is a multiple of this */
    double rim_step_deg; /* the finest step at the edge of the scan, which is not a real cut-off */
    lid_tolerance tolerance;
} Refinement;

/* Every angle of an axis, and more between those that lie far apart. */
static bool subdivide(Axis axis, AngleList *angles)
{
    /* Dark samples just outside the scan keep its edge from being blurred over a whole initial
     * step. */
    if (!LIST_PUSH(*angles, axis_first_deg(axis) - WIDEST_SAMPLE_STEP_DEG)) {
        return false;
    }
    for (size_t i = 0; i + 1 < axis.count; i++) {
        int parts = (int)ceil((axis.deg[i + 1] - axis.deg[i]) / WIDEST_SAMPLE_STEP_DEG - 1e-6);
        for (int part = 0; part < parts; part++) {
            if (!LIST_PUSH(*angles, mix(axis.deg[i], axis.deg[i + 1], (double)part / parts))) {
                return false;
            }
        }
    }
    return LIST_PUSH(*angles, axis_last_deg(axis)) &&
           LIST_PUSH(*angles, axis_last_deg(axis) + WIDEST_SAMPLE_STEP_DEG);
}

static bool take_samples(Refinement *refinement)
{
    const Distribution *beam = refinement->beam;
    AngleList h = {0};
    AngleList v = {0};
    bool ok = subdivide(beam->h, &h) && subdivide(beam->v, &v);
    for (size_t i = 0; ok && i < h.count * v.count; i++) {
        Angles at = {h.items[i % h.count], v.items[i / h.count]};
        Direction seen = orientation_apply(&beam->orientation, direction_of(beam->geometry, at));
        Angles own =
            angles_of(refinement->geometry, orientation_undo(&refinement->orientation, seen));
        ok = LIST_PUSH(refinement->samples,
                       (Sample){own, (float)distribution_cd_toward(beam, seen)});
    }
    free(h.items);
    free(v.items);
    return ok;
}

static bool start_axes(Refinement *refinement)
{
    Window reach = {180, -180, 180, -180};
    for (size_t i = 0; i < refinement->samples.count; i++) {
        Angles own = refinement->samples.items[i].own;
        reach = window_union(reach, (Window){own.h_deg, own.h_deg, own.v_deg, own.v_deg});
    }
    const double ends_deg[2][2] = {{reach.left_deg, reach.right_deg},
                                   {reach.bottom_deg, reach.top_deg}};
    for (int axis = 0; axis < 2; axis++) {
        double limit_deg = (axis == 0) == (refinement->geometry == GEOMETRY_A) ? 180 : 90;
        /* A beam round the pole, or across ±180°, also shines beyond its outermost samples. */
        bool goes_round = ends_deg[axis][1] - ends_deg[axis][0] > 180;
        double spare_deg = goes_round ? 180 : 0.01;
        long first =
            lround(floor(fmax(ends_deg[axis][0] - spare_deg, -limit_deg) / FIRST_STEP_DEG));
        long last = lround(ceil(fmin(ends_deg[axis][1] + spare_deg, limit_deg) / FIRST_STEP_DEG));
        for (long i = first; i <= last; i++) {
            if (!LIST_PUSH(refinement->angles[axis], (double)i * FIRST_STEP_DEG)) {
                return false;
            }
        }
    }
    return true;
}

static bool sample_table(Refinement *refinement, lid_error *error)
{
    Distribution *table = refinement->table;
    distribution_free(table);
    if (!distribution_create_on(table, angle_list_to_axis(&refinement->angles[0]),
                                angle_list_to_axis(&refinement->angles[1]), error)) {
        return false;
    }
    table->geometry = refinement->geometry;
    table->orientation = refinement->orientation;
    return distribution_add(table, refinement->beam, 1, error);
}

/* Whether linear interpolation across the sample's cell, along one axis, is too far from the
 * sample. */
static bool cell_is_too_wide(const Refinement *refinement, Sample sample, int axis,
                             const double *ends_deg, double share)
{
    double cd[2];
    bool crosses_rim = false;
    for (int end = 0; end < 2; end++) {
        Angles own = axis ? (Angles){sample.own.h_deg, ends_deg[end]}
                          : (Angles){ends_deg[end], sample.own.v_deg};
        Angles seen = distribution_seen_angles(refinement->table, own);
        cd[end] = distribution_cd(refinement->beam, seen);
        crosses_rim |= cd[end] == 0 && !distribution_spans(refinement->beam, seen);
    }
    double allowed_cd = tolerance_at_cd(refinement->tolerance, sample.cd);
    return fabs(mix(cd[0], cd[1], share) - sample.cd) > allowed_cd / 2 &&
           !(crosses_rim && ends_deg[1] - ends_deg[0] <= refinement->rim_step_deg);
}

static bool split_cells(Refinement *refinement, int axis)
{
    Axis angles = axis ? refinement->table->v : refinement->table->h;
    bool *is_split = calloc(angles.count, sizeof *is_split);
    bool ok = is_split != NULL;
    for (size_t i = 0; ok && i < refinement->samples.count; i++) {
        Sample sample = refinement->samples.items[i];
        AxisPlace place = {0};
        axis_locate(angles, axis ? sample.own.v_deg : sample.own.h_deg, &place);
        const double *ends_deg = angles.deg + place.first;
        if (is_split[place.first] || ends_deg[1] - ends_deg[0] < 1.5 * refinement->unit_deg) {
            continue;
        }
        double allowed_cd = tolerance_at_cd(refinement->tolerance, sample.cd);
        if (fabs(distribution_own_cd(refinement->table, sample.own) - sample.cd) > allowed_cd &&
            cell_is_too_wide(refinement, sample, axis, ends_deg, place.share)) {
            is_split[place.first] = true;
            double units = floor((ends_deg[0] + ends_deg[1]) / 2 / refinement->unit_deg + 0.25);
            ok = LIST_PUSH(refinement->angles[axis],
                           round(units * refinement->unit_deg * 1e6) / 1e6 + 0.0);
        }
    }
    free(is_split);
    return ok;
}

static bool refine(Refinement *refinement, lid_error *error)
{
    for (int round = 0; round < MOST_ROUNDS; round++) {
        if (!split_cells(refinement, 0) || !split_cells(refinement, 1)) {
            return lid_fail_memory(error);
        }
        size_t nodes = refinement->angles[0].count * refinement->angles[1].count;
        if (nodes == distribution_size(refinement->table) || nodes > MOST_NODES) {
            break;
        }
        if (!sample_table(refinement, error)) {
            return false;
        }
    }
    return true;
}

/* The finest step: a round number that divides the initial step, and is at most 1/16 of the beam's
 * own step. Anything coarser rounds off the corner at the foot of a coarsely scanned cut-off. */
static double unit_for(const Distribution *beam)
{
    static const double units_deg[] = {0.25, 0.1, 0.05, 0.025, 0.01, 0.005};
    double least_deg = fmin(axis_least_step_deg(beam->h), axis_least_step_deg(beam->v));
    size_t i = 0;
    while (i + 1 < COUNT_OF(units_deg) && units_deg[i] > least_deg / 15.9) {
        i++;
    }
    return units_deg[i];
}

bool distribution_reorient(Distribution *table, const Distribution *beam, Geometry geometry,
                           Orientation orientation, lid_error *error)
{
    *table = (Distribution){0};
    if (beam->geometry == geometry && orientation_equal(beam->orientation, orientation)) {
        return distribution_copy(table, beam, error);
    }
    Refinement refinement = {beam,
                             table,
                             geometry,
                             orientation,
                             .unit_deg = unit_for(beam),
                             .rim_step_deg = 1,
                             .tolerance = {0.02, 2e-4 * distribution_peak(beam).cd}};
    bool ok = ((take_samples(&refinement) && start_axes(&refinement)) || lid_fail_memory(error)) &&
              sample_table(&refinement, error);
    double flux_lm = distribution_flux_lm(beam);
    for (int try = 0; ok && try < MOST_TRIES; try++) {
        ok = refine(&refinement, error);
        if (ok && fabs(distribution_flux_lm(table) - flux_lm) <= FLUX_TOLERANCE * flux_lm) {
            break;
        }
        refinement.tolerance = (lid_tolerance){refinement.tolerance.relative / 4,
                                               refinement.tolerance.absolute_cd / 4};
        refinement.rim_step_deg /= 4;
    }
    free(refinement.samples.items);
    free(refinement.angles[0].items);
    free(refinement.angles[1].items);
    return ok;
}

static bool extend_axis(AngleList *angles, Axis axis, double limit_deg)
{
    const double more_deg[] = {-limit_deg, fmax(axis_first_deg(axis) - JUMP_WIDTH_DEG, -limit_deg),
                               0, fmin(axis_last_deg(axis) + JUMP_WIDTH_DEG, limit_deg), limit_deg};
    bool ok = true;
    for (size_t i = 0; ok && i < axis.count + COUNT_OF(more_deg); i++) {
        ok = LIST_PUSH(*angles, i < axis.count ? axis.deg[i] : more_deg[i - axis.count]);
    }
    return ok;
}

bool distribution_on_sphere(Distribution *table, const Distribution *beam, lid_error *error)
{
    AngleList h = {0};
    AngleList v = {0};
    bool ok = ((extend_axis(&h, beam->h, 180) && extend_axis(&v, beam->v, 90)) ||
               lid_fail_memory(error)) &&
              distribution_create_on(table, angle_list_to_axis(&h), angle_list_to_axis(&v), error);
    table->orientation = beam->orientation;
    free(h.items);
    free(v.items);
    return ok && distribution_add(table, beam, 1, error);
}

/* By the midpoint rule, in rings round the axis that are closest near it. */
double flux_outside_cone(const Distribution *beam, double cone_deg)
{
    enum {
        RINGS = 500, /* the integration grid; a choice, with spokes 0.5° apart */
        SPOKES = 720
    };
    double inside_lm = 0;
    for (int ring = 0; ring < RINGS; ring++) {
        double inner = radians(cone_deg / 2) * square((double)ring / RINGS);
        double outer = radians(cone_deg / 2) * square((ring + 1.0) / RINGS);
        double middle = (inner + outer) / 2;
        for (int spoke = 0; spoke < SPOKES; spoke++) {
            double turn = 2 * PI * (spoke + fmod(0.618034 * ring, 1)) / SPOKES;
            Direction direction = {sin(middle) * cos(turn), sin(middle) * sin(turn), cos(middle)};
            inside_lm += distribution_cd_toward(beam, direction) * (cos(inner) - cos(outer)) * 2 *
                         PI / SPOKES;
        }
    }
    double flux_lm = distribution_flux_lm(beam);
    return flux_lm > 0 ? fmax(1 - inside_lm / flux_lm, 0) : 0;
}
