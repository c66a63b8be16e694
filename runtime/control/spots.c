#include "control/spots.h"

#include "control/correlate.h"
#include "control/imager_masks.h"
#include "core/cookie_probe.h"
#include "core/lamp.h"
#include "core/reading/cookies.h"
#include "core/region.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* Patches that are fainter than this share of a source's brightest are its veil. Leaving them out
 * keeps a pixel from being as large as the grid, and is well inside the tolerance. */
#define FAINT_SHARE 0.002f

/* A pixel is a source narrower than this. Its skirt ends where it has 1/5000 of its peak, which for
 * the brightest pixels is some 10 cd, or at this width. */
#define PIXEL_SIZE_DEG 0.5
#define SKIRT_SHARE 2e-4f
#define WIDEST_SKIRT_DEG 0.3

/* The nodes of the grid that a source's bright patches reach. */
static NodeBox bright_box(const lid_cookies *cookie, const lid_grid *grid)
{
    float brightest_cd = 0;
    for (size_t i = 0; i < cookie->patch_count; i++) {
        brightest_cd = fmaxf(brightest_cd, lid_patch_largest_cd(cookie, &cookie->patches[i]));
    }
    NodeBox box = {0};
    for (const lid_patch *patch = cookie->patches; patch < cookie->patches + cookie->patch_count;
         patch++) {
        if (lid_patch_largest_cd(cookie, patch) >= FAINT_SHARE * brightest_cd) {
            box = node_box_union(box, lid_patch_nodes(patch, grid, 0));
        }
    }
    return box;
}

/* Round the cells of all nodes that have at least `least_cd`. */
static Window window_above(const float *cd, size_t width, NodeBox box, const lid_grid *grid,
                           float least_cd)
{
    NodeBox lit = {box.right, box.top, box.left, box.bottom};
    for (uint32_t y = box.bottom; y < box.top; y++) {
        const float *row = cd + y * width;
        if (lid_largest(row + box.left, box.right - box.left) < least_cd) {
            continue;
        }
        for (uint32_t x = box.left; x < box.right; x++) {
            if (row[x] >= least_cd) {
                lit = (NodeBox){MIN(lit.left, x), MIN(lit.bottom, y), MAX(lit.right, x),
                                MAX(lit.top, y)};
            }
        }
    }
    Angles first = grid_angles(grid, lit.left, lit.bottom);
    Angles last = grid_angles(grid, lit.right, lit.top);
    return window_widened((Window){first.h_deg, last.h_deg, first.v_deg, last.v_deg},
                          grid->h_step_deg / 2, grid->v_step_deg / 2);
}

Window lid_bright_window(const float *cd, const lid_grid *grid, float least_cd)
{
    return window_above(cd, grid->width, (NodeBox){0, 0, grid->width, grid->height}, grid,
                        least_cd);
}

static Spot spot_of(lid_region *region, const lid_cookies *cookie, const lid_grid *grid)
{
    NodeBox box = bright_box(cookie, grid);
    lid_region_combine(region, cookie, NULL, box);
    lid_plane plane = region->levels[0];
    Spot spot = {.peak_cd = 0};
    for (size_t y = box.bottom; y < box.top; y++) {
        spot.peak_cd = fmaxf(
            spot.peak_cd, lid_largest(plane.cd + y * plane.width + box.left, box.right - box.left));
    }
    if (spot.peak_cd <= 0) {
        return spot;
    }
    Window core = spot.core = spot.skirt =
        window_above(plane.cd, plane.width, box, grid, spot.peak_cd / 2);
    spot.middle =
        (Angles){(core.left_deg + core.right_deg) / 2, (core.bottom_deg + core.top_deg) / 2};
    if (core.right_deg - core.left_deg < PIXEL_SIZE_DEG &&
        core.top_deg - core.bottom_deg < PIXEL_SIZE_DEG) {
        NodeBox near =
            grid_nodes_in(grid, window_widened(core, WIDEST_SKIRT_DEG, WIDEST_SKIRT_DEG));
        near = (NodeBox){MAX(near.left, box.left), MAX(near.bottom, box.bottom),
                         MIN(near.right, box.right), MIN(near.top, box.top)};
        /* A beam is bilinear, so a lit node shines as far as the next. On the coarse grid of a
         * wide beam, that node may still be a bright one. */
        Window cells = window_above(plane.cd, plane.width, near, grid, SKIRT_SHARE * spot.peak_cd);
        spot.skirt = window_widened(cells, grid->h_step_deg / 2, grid->v_step_deg / 2);
    }
    return spot;
}

/* The trapezoid rule, with the solid angle cos V dH dV, weighs a node by its row and its column. */
static double row_sr(const lid_grid *grid, size_t y)
{
    return radians(grid->h_step_deg) * radians(grid->v_step_deg) *
           cos(radians(grid_angles(grid, 0, y).v_deg)) * (y % (grid->height - 1) ? 1 : 0.5);
}

static double column_share(const lid_grid *grid, size_t x)
{
    return x % (grid->width - 1) ? 1 : 0.5;
}

static bool integrate_flux(const lid_lamp *layer, lid_plane steradians, float *flux_lm)
{
    const lid_grid *grid = lid_lamp_grid(layer);
    for (size_t y = 0; y < grid->height; y++) {
        double sr = row_sr(grid, y);
        for (size_t x = 0; x < grid->width; x++) {
            steradians.cd[y * grid->width + x] = (float)(sr * column_share(grid, x));
        }
    }
    return lid_layer_correlate(layer, steradians.cd, flux_lm);
}

/* An imager has no cookies. Its spot is its whole frame, in white. */
static Spot spot_of_imager(const lid_imager *imager)
{
    const lid_grid *grid = &imager->grid;
    Window field = grid_window(&imager->lens_grid);
    double flux_lm = 0;
    for (size_t y = 0; y < grid->height; y++) {
        double sr = row_sr(grid, y);
        for (size_t x = 0; x < grid->width; x++) {
            flux_lm += imager->on_cd[y * grid->width + x] * sr * column_share(grid, x);
        }
    }
    return (Spot){field,
                  field,
                  {(field.left_deg + field.right_deg) / 2, (field.bottom_deg + field.top_deg) / 2},
                  (float)lid_table_most_cd(grid, imager->on_cd, field),
                  (float)flux_lm};
}

static bool find_in_layer(const lid_lamp *layer, Spot *spots, float *flux_lm)
{
    const lid_cookies *all = lid_lamp_cookies(layer);
    lid_region region;
    bool ok = lid_region_create(&region, lid_lamp_grid(layer), all->level_count) &&
              integrate_flux(layer, region.levels[0], flux_lm);
    for (size_t source = 0; ok && source < lid_source_count(layer); source++) {
        lid_cookies cookie = lid_cookie_of(all, source);
        if (cookie.patch_count > 0) {
            spots[source] = spot_of(&region, &cookie, lid_lamp_grid(layer));
            spots[source].flux_lm = fmaxf(flux_lm[source], 0);
        }
    }
    lid_region_free(&region);
    return ok;
}

static Spot *work_out_spots(const lid_lamp *lamp)
{
    size_t count = lid_source_count(lamp);
    Spot *spots = calloc(count, sizeof *spots);
    float *flux_lm = calloc(count, sizeof *flux_lm);
    bool ok = spots && flux_lm;
    for (size_t i = 0; ok && i < lid_layer_count(lamp); i++) {
        ok = find_in_layer(lid_layer_at(lamp, i), spots, flux_lm);
    }
    for (size_t i = 0; ok && i < lid_imager_count(lamp); i++) {
        spots[lid_imager_at(lamp, i)->source] = spot_of_imager(lid_imager_at(lamp, i));
    }
    free(flux_lm);
    if (!ok) {
        free(spots);
        return NULL;
    }
    return spots;
}

/* Both sides of a car, and each thread, ask for the same spots. If two threads work them out at
 * once, the later one drops its own. */
static const Spot *kept_spots(lid_contents *contents)
{
    Spot *kept = atomic_load(&contents->spots);
    if (kept) {
        return kept;
    }
    Spot *own = work_out_spots(&contents->whole);
    if (atomic_compare_exchange_strong(&contents->spots, &kept, own)) {
        return own;
    }
    free(own);
    return kept;
}

Spot *lid_spots_find(const lid_lamp *lamp, lid_error *error)
{
    Spot *spots = NULL;
    if (lamp != &lamp->contents->whole) {
        spots = work_out_spots(lamp);
    } else {
        size_t size = lid_source_count(lamp) * sizeof *spots;
        const Spot *kept = kept_spots(lamp->contents);
        spots = kept ? malloc(size) : NULL;
        if (spots) {
            memcpy(spots, kept, size);
        }
    }
    if (!spots) {
        (void)lid_fail_memory(error);
    }
    return spots;
}
