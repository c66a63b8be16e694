#include "simulation/judging/kept_flux.h"

#include "base/maths.h"
#include "base/nodes.h"
#include "control/planner.h"

static void sample_imager(FluxColumn *columns, const lid_imager *imager)
{
    Window field = grid_window(&imager->lens_grid);
    for (size_t x = 0; x < FLUX_COLUMNS; x++) {
        columns[x].h_deg = mix(field.left_deg, field.right_deg, ((double)x + 0.5) / FLUX_COLUMNS);
        for (size_t y = 0; y < FLUX_ROWS; y++) {
            double v_deg = mix(field.bottom_deg, field.top_deg, ((double)y + 0.5) / FLUX_ROWS);
            columns[x].pixels[y] = pixel_probe_at(imager, (Angles){columns[x].h_deg, v_deg});
        }
    }
}

bool flux_watch_create(FluxWatch *watch, const RigLamp *lamp, lid_error *error)
{
    const LampCycle *cycle = &lamp->cycle;
    size_t imager_count = lid_imager_count(cycle->lamp);
    *watch = (FluxWatch){lid_spots_find(cycle->lamp, error),
                         imager_count == 0 &&
                             lid_is_assist(cycle->low_weights, lamp->high_weights, cycle->count),
                         calloc(MAX(imager_count, 1) * FLUX_COLUMNS, sizeof(FluxColumn))};
    if (!watch->spots || !watch->columns) {
        return lid_fail_memory(error);
    }
    for (size_t i = 0; i < imager_count; i++) {
        const lid_imager *imager = lid_imager_at(cycle->lamp, i);
        sample_imager(watch->columns + i * FLUX_COLUMNS, imager);
        /* It lights a whole field, and is counted apart from the sources that point somewhere. */
        watch->spots[imager->source].middle.h_deg = NAN;
    }
    return true;
}

void flux_watch_free(FluxWatch *watch)
{
    free(watch->spots);
    free(watch->columns);
    *watch = (FluxWatch){0};
}

static bool is_near_vehicle(double h_deg, const Masks *masks)
{
    bool is_near = false;
    for (const Mask *mask = masks->items; mask < masks->items + masks->count; mask++) {
        is_near |= !mask->is_sign && h_deg > mask->window.left_deg - FAR_FROM_VEHICLE_DEG &&
                   h_deg < mask->window.right_deg + FAR_FROM_VEHICLE_DEG;
    }
    return is_near;
}

/* What a lamp or an imager gives, and what it would in the high beam, in any one unit. */
typedef struct Kept {
    double shown, high;
} Kept;

static void add_kept(Kept *sum, Kept more)
{
    sum->shown += more.shown;
    sum->high += more.high;
}

/* All of it, and the part that points far from every vehicle. */
typedef struct KeptSums {
    Kept all, far;
} KeptSums;

static void add_to_sums(KeptSums *sums, Kept kept, bool is_far)
{
    add_kept(&sums->all, kept);
    if (is_far) {
        add_kept(&sums->far, kept);
    }
}

/* Where no light is far from the vehicles, all of it counts. */
static double kept_share(KeptSums sums)
{
    Kept counted = sums.far.high > 0 ? sums.far : sums.all;
    return counted.high > 0 ? counted.shown / counted.high : 1;
}

static double frame_share(const FluxWatch *watch, const RigLamp *lamp, size_t number,
                          const Masks *masks)
{
    const lid_imager *imager = lid_imager_at(lamp->cycle.lamp, number);
    const lid_frame *chosen = chosen_beam_frame(&lamp->chosen, number);
    const lid_frame *shown = lamp->cycle.imagers[number].shown.frame;
    KeptSums sums = {};
    for (size_t x = 0; shown != chosen && x < FLUX_COLUMNS; x++) {
        const FluxColumn *column = &watch->columns[number * FLUX_COLUMNS + x];
        bool is_far = !is_near_vehicle(column->h_deg, masks);
        for (size_t y = 0; y < FLUX_ROWS; y++) {
            Kept kept = {pixel_probe_cd(column->pixels[y], imager, shown),
                         pixel_probe_cd(column->pixels[y], imager, chosen)};
            add_to_sums(&sums, kept, is_far);
        }
    }
    return kept_share(sums);
}

static Kept flux_of_source(const FluxWatch *watch, const RigLamp *lamp, size_t source)
{
    double flux_lm = watch->spots[source].flux_lm;
    return (Kept){flux_lm * lamp->cycle.weights[source], flux_lm * lamp->high_weights[source]};
}

double flux_watch_read(const FluxWatch *watch, const RigLamp *lamp, const Masks *masks)
{
    const lid_lamp *cookies = lamp->cycle.lamp;
    KeptSums sums = {};
    for (size_t i = 0; i < lamp->cycle.count; i++) {
        if (!isnan(watch->spots[i].middle.h_deg)) {
            add_to_sums(&sums, flux_of_source(watch, lamp, i),
                        watch->is_assist || !is_near_vehicle(watch->spots[i].middle.h_deg, masks));
        }
    }
    for (size_t i = 0; i < lid_imager_count(cookies); i++) {
        Kept kept = flux_of_source(watch, lamp, lid_imager_at(cookies, i)->source);
        kept.shown *= frame_share(watch, lamp, i, masks);
        add_to_sums(&sums, kept, true);
    }
    return kept_share(sums);
}
