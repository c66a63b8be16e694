#include "photometry/scan.h"

#include <math.h>

/* Labs print angles with few decimals, so equal steps differ by up to this share. */
#define STEP_ROUNDING 0.001

static bool is_fine(double step_deg)
{
    return step_deg <= FINE_STEP_DEG * (1 + STEP_ROUNDING);
}

static bool has_fine_band(const Scan *scan)
{
    return scan->fine_top_deg > scan->fine_bottom_deg;
}

static double least_of_stated(double a, double b)
{
    return a > 0 && b > 0 ? fmin(a, b) : fmax(a, b);
}

/* Of several runs of fine steps, takes the one nearest the horizon. */
static void find_fine_band(Scan *scan, Axis v)
{
    double nearest_deg = INFINITY;
    size_t run_start = 0;
    for (size_t i = 1; i < v.count; i++) {
        double step_deg = v.deg[i] - v.deg[i - 1];
        if (!is_fine(step_deg)) {
            scan->coarse_v_step_deg = least_of_stated(scan->coarse_v_step_deg, step_deg);
            run_start = i;
            continue;
        }
        double away_deg = fmax(fmax(v.deg[run_start], -v.deg[i]), 0);
        bool is_only_a_jump = v.deg[i] - v.deg[run_start] < 2.5 * JUMP_WIDTH_DEG && v.count > 3;
        if (away_deg <= nearest_deg && !is_only_a_jump) {
            nearest_deg = away_deg;
            scan->fine_bottom_deg = v.deg[run_start];
            scan->fine_top_deg = v.deg[i];
        }
    }
}

Scan scan_of_axes(Geometry geometry, Orientation orientation, Axis h, Axis v)
{
    Scan scan = {geometry,
                 orientation,
                 {axis_first_deg(h), axis_last_deg(h), axis_first_deg(v), axis_last_deg(v)},
                 axis_least_step_deg(h),
                 axis_least_step_deg(v)};
    find_fine_band(&scan, v);
    return scan;
}

bool scan_is_valid(const Scan *scan)
{
    const Window most = {-181, 181, -181, 181};
    Window window = scan->window;
    Window band = {0, 0, scan->fine_bottom_deg, scan->fine_top_deg};
    return (scan->geometry == GEOMETRY_A || scan->geometry == GEOMETRY_B) &&
           orientation_is_rigid(scan->orientation) && window_holds_all(most, window) &&
           window.left_deg < window.right_deg && window.bottom_deg < window.top_deg &&
           window_holds_all(most, band) && band.bottom_deg <= band.top_deg &&
           scan->h_step_deg > 0 && scan->h_step_deg <= 361 && scan->v_step_deg > 0 &&
           scan->v_step_deg <= 361 && scan->coarse_v_step_deg >= 0 &&
           scan->coarse_v_step_deg <= 361;
}

static bool have_same_axes(const Scan *a, const Scan *b)
{
    return a->geometry == b->geometry && orientation_equal(a->orientation, b->orientation);
}

static bool have_same_steps(const Scan *a, const Scan *b)
{
    return fabs(a->h_step_deg - b->h_step_deg) <= STEP_ROUNDING * a->h_step_deg &&
           fabs(a->v_step_deg - b->v_step_deg) <= STEP_ROUNDING * a->v_step_deg;
}

static void widen(Scan *scan, const Scan *more)
{
    scan->window = window_union(scan->window, more->window);
    scan->coarse_v_step_deg = least_of_stated(scan->coarse_v_step_deg, more->coarse_v_step_deg);
    if (has_fine_band(more)) {
        const Scan *known = has_fine_band(scan) ? scan : more;
        double bottom_deg = fmin(known->fine_bottom_deg, more->fine_bottom_deg);
        scan->fine_top_deg = fmax(known->fine_top_deg, more->fine_top_deg);
        scan->fine_bottom_deg = bottom_deg;
    }
}

bool scans_add(ScanList *scans, Scan scan)
{
    for (size_t i = 0; i < scans->count; i++) {
        Scan *known = &scans->items[i];
        if (have_same_steps(known, &scan) && have_same_axes(known, &scan)) {
            widen(known, &scan);
            return true;
        }
    }
    return LIST_PUSH(*scans, scan);
}

bool scans_add_all(ScanList *scans, const ScanList *more)
{
    bool ok = true;
    for (size_t i = 0; ok && i < more->count; i++) {
        ok = scans_add(scans, more->items[i]);
    }
    return ok;
}

static Angles own_angles(const Scan *scan, Angles seen)
{
    return angles_in_axes(scan->geometry, &scan->orientation, seen);
}

/* The bounding box of a scan and of the later ones with its axes. */
static Window family_box(const ScanList *scans, size_t first)
{
    Window box = scans->items[first].window;
    for (size_t k = first + 1; k < scans->count; k++) {
        if (have_same_axes(&scans->items[first], &scans->items[k])) {
            box = window_union(box, scans->items[k].window);
        }
    }
    return box;
}

bool scans_cover(const ScanList *scans, Angles at)
{
    for (size_t i = 0; i < scans->count; i++) {
        if (window_holds(family_box(scans, i), own_angles(&scans->items[i], at))) {
            return true;
        }
    }
    return false;
}

bool scans_cover_window(const ScanList *scans, Window window)
{
    for (size_t i = 0; i < scans->count; i++) {
        const Scan *scan = &scans->items[i];
        if (window_holds_all(family_box(scans, i),
                             window_in_axes(scan->geometry, &scan->orientation, window))) {
            return true;
        }
    }
    return false;
}

static double v_step_at_deg(const Scan *scan, Angles own)
{
    if (orientation_is_tilted_far(scan->orientation)) {
        return fmin(scan->h_step_deg, scan->v_step_deg);
    }
    bool is_in_band = has_fine_band(scan) && own.v_deg >= scan->fine_bottom_deg &&
                      own.v_deg <= scan->fine_top_deg;
    return is_in_band || scan->coarse_v_step_deg == 0 ? scan->v_step_deg : scan->coarse_v_step_deg;
}

double scans_v_step_deg(const ScanList *scans, Angles at)
{
    double step_deg = 0;
    for (size_t i = 0; i < scans->count; i++) {
        const Scan *scan = &scans->items[i];
        Angles own = own_angles(scan, at);
        if (window_holds(scan->window, own)) {
            step_deg = least_of_stated(step_deg, v_step_at_deg(scan, own));
        }
    }
    return step_deg;
}

static Direction reversed(Direction direction)
{
    return (Direction){0.0 - direction.right, 0.0 - direction.up, 0.0 - direction.forward};
}

/* Moves a plain mirror from the orientation into the angles, so that an upright scan stays so. */
static void take_mirrors_into_angles(Scan *scan)
{
    Window window = scan->window;
    if (scan->orientation.right.right == -1) {
        scan->orientation.right = reversed(scan->orientation.right);
        scan->window.left_deg = 0.0 - window.right_deg;
        scan->window.right_deg = 0.0 - window.left_deg;
    }
    if (scan->orientation.up.up == -1) {
        double fine_top_deg = scan->fine_top_deg;
        scan->orientation.up = reversed(scan->orientation.up);
        scan->window.bottom_deg = 0.0 - window.top_deg;
        scan->window.top_deg = 0.0 - window.bottom_deg;
        scan->fine_top_deg = 0.0 - scan->fine_bottom_deg;
        scan->fine_bottom_deg = 0.0 - fine_top_deg;
    }
}

void scans_turn(ScanList *scans, Orientation turn)
{
    for (size_t i = 0; i < scans->count; i++) {
        scans->items[i].orientation = orientation_then(scans->items[i].orientation, turn);
        take_mirrors_into_angles(&scans->items[i]);
    }
}

/* Of H only the finest step is known, which then stands for all of V. */
void scans_transpose(ScanList *scans)
{
    for (size_t i = 0; i < scans->count; i++) {
        Scan old = scans->items[i];
        Window window = {old.window.bottom_deg, old.window.top_deg, old.window.left_deg,
                         old.window.right_deg};
        scans->items[i] =
            (Scan){old.geometry, old.orientation, window, old.v_step_deg, old.h_step_deg};
    }
}
