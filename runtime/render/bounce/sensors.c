#include "render/bounce/sensors.h"

#include "base/maths.h"
#include "render/bounce/vpl.h"
#include "render/pipeline/gbuffer_copy.h"
#include "scene/bvh.h"

/* The thresholds and sizes in this file are tuned by eye, as a trade of quality against speed. */
#define MAX_DIFFERENCE 0.12f /* between a tile's corners, as a fraction of the brightest */
/* of the mean reading; a floor that keeps dark tiles from being split */
#define DARK_SHARE 0.1f
#define RAY_OFFSET_M 0.02 /* keeps a shadow ray from hitting the surfaces at its own ends */

enum {
    FIRST_TILE = 16,
    EDGE_TILE = 2,
    VPL_COUNT = 3000,
    MAP_SIDE = 384,
    LUMINOUS_SIDE = 16,
    SENSORS_PER_CALL = 2000
};

typedef struct Tile {
    int x, y, size;
    int right, bottom; /* its far corners, which it shares with its neighbours */
} Tile;

struct Sensors {
    GBufferCopy image;
    VplSearch search;
    VplList vpls;
    Bvh bvh;
    vec3s *lux;          /* lowest row first */
    bool *is_sensor;     /* in the same order */
    LIST_OF(Tile) tiles; /* coarse ones first */
    size_t next_tile;
    size_t count;
    double sum_lx;
    double finished_px;
    bool is_done;
};

static Tile tile_at(const GBufferCopy *image, int x, int y, int size)
{
    return (Tile){x, y, size, MIN(x + size, image->width - 1), MIN(y + size, image->height - 1)};
}

Sensors *sensors_create(Pipeline *pipeline, View *map, const Shot *shot)
{
    const Lens *lens = &pipeline->view.lens;
    Sensors *sensors = calloc(1, sizeof *sensors);
    if (!sensors) {
        return NULL;
    }
    size_t pixels = (size_t)lens->width * (size_t)lens->height;
    sensors->lux = calloc(pixels, sizeof *sensors->lux);
    sensors->is_sensor = calloc(pixels, sizeof *sensors->is_sensor);
    bool ok = sensors->lux && sensors->is_sensor &&
              vpl_search_start(&sensors->search, pipeline, map, shot, VPL_COUNT, MAP_SIDE);
    gbuffer_copy_start(&sensors->image, &pipeline->view);
    for (int y = 0; y < lens->height; y += FIRST_TILE) {
        for (int x = 0; ok && x < lens->width; x += FIRST_TILE) {
            ok = LIST_PUSH(sensors->tiles, tile_at(&sensors->image, x, y, FIRST_TILE));
        }
    }
    if (!ok) {
        sensors_destroy(sensors);
        return NULL;
    }
    return sensors;
}

void sensors_destroy(Sensors *sensors)
{
    if (sensors) {
        gbuffer_copy_free(&sensors->image);
        vpl_search_cancel(&sensors->search);
        bvh_free(&sensors->bvh);
        free(sensors->vpls.items);
        free(sensors->tiles.items);
        free(sensors->is_sensor);
        free(sensors->lux);
        free(sensors);
    }
}

static size_t index_of(const Sensors *sensors, int x, int y)
{
    return (size_t)(sensors->image.height - 1 - y) * (size_t)sensors->image.width + (size_t)x;
}

static vec3s read_sensor(Sensors *sensors, int x, int y)
{
    size_t i = index_of(sensors, x, y);
    SurfacePoint point = gbuffer_copy_at(&sensors->image, x, y);
    if (sensors->is_sensor[i] || point.is_sky) {
        return sensors->is_sensor[i] ? sensors->lux[i] : vector(0, 0, 0);
    }
    vec3s lux = {{0}};
    vec3s from_m = vector_along(point.position_m, point.normal, RAY_OFFSET_M);
    for (size_t k = 0; k < sensors->vpls.count; k++) {
        const Vpl *vpl = &sensors->vpls.items[k];
        float share = vpl_share_per_m2(vpl, point.position_m, point.normal);
        if (share > 0 && !bvh_is_occluded(&sensors->bvh, from_m,
                                          vector_along(vpl->place_m, vpl->normal, RAY_OFFSET_M))) {
            lux = vector_along(lux, vpl->flux_lm, share);
        }
    }
    sensors->is_sensor[i] = true;
    sensors->count++;
    sensors->sum_lx += glms_vec3_max(lux);
    return sensors->lux[i] = lux;
}

static bool same_surface(const Sensors *sensors, SurfacePoint a, SurfacePoint b)
{
    if (a.is_sky || b.is_sky) {
        return a.is_sky && b.is_sky;
    }
    float off_plane_m = fabsf(glms_vec3_dot(glms_vec3_sub(b.position_m, a.position_m), a.normal));
    return glms_vec3_dot(a.normal, b.normal) > 0.9f &&
           off_plane_m <
               0.01f * glms_vec3_distance(a.position_m, sensors->image.lens.pose.origin_m);
}

static bool corners_agree(const Sensors *sensors, Tile tile, const vec3s *corners)
{
    vec3s lowest = glms_vec3_minv(glms_vec3_minv(corners[0], corners[1]),
                                  glms_vec3_minv(corners[2], corners[3]));
    vec3s highest = glms_vec3_maxv(glms_vec3_maxv(corners[0], corners[1]),
                                   glms_vec3_maxv(corners[2], corners[3]));
    float dark_lx = DARK_SHARE * (float)(sensors->sum_lx / (double)MAX(sensors->count, 1));
    /* Small tiles may differ more, or a shadow's soft edge would get a sensor on every pixel. */
    float allowed = MAX_DIFFERENCE * (tile.size <= 4 ? 3.0f : 1.0f);
    return glms_vec3_max(glms_vec3_sub(highest, lowest)) <=
           allowed * (glms_vec3_max(highest) + dark_lx);
}

/* Interpolates the tile from its corners. Returns false if the tile should be split. */
static bool interpolate(Sensors *sensors, Tile tile)
{
    const vec3s corners[4] = {
        read_sensor(sensors, tile.x, tile.y), read_sensor(sensors, tile.right, tile.y),
        read_sensor(sensors, tile.x, tile.bottom), read_sensor(sensors, tile.right, tile.bottom)};
    bool is_even = corners_agree(sensors, tile, corners);
    SurfacePoint first = gbuffer_copy_at(&sensors->image, tile.x, tile.y);
    for (int y = tile.y; y <= tile.bottom; y++) {
        for (int x = tile.x; x <= tile.right; x++) {
            float across = (float)(x - tile.x) / (float)MAX(tile.right - tile.x, 1);
            float down = (float)(y - tile.y) / (float)MAX(tile.bottom - tile.y, 1);
            size_t i = index_of(sensors, x, y);
            if (!sensors->is_sensor[i]) {
                sensors->lux[i] =
                    glms_vec3_lerp(glms_vec3_lerp(corners[0], corners[1], across),
                                   glms_vec3_lerp(corners[2], corners[3], across), down);
            }
            is_even =
                is_even && same_surface(sensors, first, gbuffer_copy_at(&sensors->image, x, y));
        }
    }
    return is_even;
}

/* For a smallest tile that spans several surfaces. Each pixel averages the corners that lie on
 * its own surface. If there are none, it becomes a sensor. */
static void fill_edge(Sensors *sensors, Tile tile)
{
    for (int y = tile.y; y <= tile.bottom; y++) {
        for (int x = tile.x; x <= tile.right; x++) {
            SurfacePoint here = gbuffer_copy_at(&sensors->image, x, y);
            vec3s sum_lx = {{0}};
            float count = 0;
            for (int i = 0; i < 4 && !sensors->is_sensor[index_of(sensors, x, y)]; i++) {
                int corner_x = i % 2 ? tile.right : tile.x;
                int corner_y = i / 2 ? tile.bottom : tile.y;
                if (same_surface(sensors, here,
                                 gbuffer_copy_at(&sensors->image, corner_x, corner_y))) {
                    sum_lx = glms_vec3_add(sum_lx, read_sensor(sensors, corner_x, corner_y));
                    count++;
                }
            }
            sensors->lux[index_of(sensors, x, y)] =
                count > 0 ? glms_vec3_divs(sum_lx, count) : read_sensor(sensors, x, y);
        }
    }
}

/* Finishes a tile, or queues its four quarters. If there is no memory for them, the tile keeps
 * its coarser interpolation. */
static void work_on(Sensors *sensors, Tile tile)
{
    bool is_even = interpolate(sensors, tile);
    if (!is_even && tile.size == EDGE_TILE) {
        fill_edge(sensors, tile);
    }
    if (is_even || tile.size == EDGE_TILE || !LIST_RESERVE(sensors->tiles, 4)) {
        sensors->finished_px += MIN(tile.size, sensors->image.width - tile.x) *
                                MIN(tile.size, sensors->image.height - tile.y);
        return;
    }
    int half = tile.size / 2;
    for (int i = 0; i < 4; i++) {
        Tile quarter = tile_at(&sensors->image, tile.x + i % 2 * half, tile.y + i / 2 * half, half);
        if (quarter.x < sensors->image.width && quarter.y < sensors->image.height) {
            sensors->tiles.items[sensors->tiles.count++] = quarter;
        }
    }
}

/* One line of a binomial blur, which stops where the surface changes. */
static void smooth_line(Sensors *sensors, int x, int y, int step_x, int step_y)
{
    SurfacePoint here = gbuffer_copy_at(&sensors->image, x, y);
    vec3s before = sensors->lux[index_of(sensors, x, y)];
    bool joins_before = false;
    for (; x + step_x < sensors->image.width && y + step_y < sensors->image.height;
         x += step_x, y += step_y) {
        SurfacePoint next = gbuffer_copy_at(&sensors->image, x + step_x, y + step_y);
        bool joins_next = same_surface(sensors, here, next);
        vec3s *lux = &sensors->lux[index_of(sensors, x, y)];
        vec3s own = *lux;
        if (joins_before && joins_next) {
            *lux = glms_vec3_center(
                own,
                glms_vec3_center(before, sensors->lux[index_of(sensors, x + step_x, y + step_y)]));
        }
        before = own;
        joins_before = joins_next;
        here = next;
    }
}

static void smooth(Sensors *sensors)
{
    for (int round = 0; round < 2; round++) {
        for (int y = 0; y < sensors->image.height; y++) {
            smooth_line(sensors, 0, y, 1, 0);
        }
        for (int x = 0; x < sensors->image.width; x++) {
            smooth_line(sensors, x, 0, 0, 1);
        }
    }
}

bool sensors_must_wait(const Sensors *sensors)
{
    /* The G-buffer's copy was requested last, so it is the last to arrive. */
    return sensors->search.is_under_way && !gbuffer_copy_has_arrived(&sensors->image);
}

static bool prepare(Sensors *sensors, const Scene *scene)
{
    return vpl_search_finish(&sensors->search, &sensors->vpls) &&
           gbuffer_copy_finish(&sensors->image) &&
           vpls_add_luminous(&sensors->vpls, scene, LUMINOUS_SIDE) &&
           bvh_create(&sensors->bvh, scene);
}

const float *sensors_refine(Sensors *sensors, const Scene *scene)
{
    if (sensors->search.is_under_way && !prepare(sensors, scene)) {
        return NULL;
    }
    size_t enough = sensors->count + SENSORS_PER_CALL;
    while (sensors->next_tile < sensors->tiles.count && sensors->count < enough) {
        work_on(sensors, sensors->tiles.items[sensors->next_tile++]);
    }
    if (sensors->next_tile == sensors->tiles.count && !sensors->is_done) {
        smooth(sensors);
        sensors->is_done = true;
    }
    return (const float *)sensors->lux;
}

BounceProgress sensors_progress(const Sensors *sensors)
{
    double pixels = (double)sensors->image.width * sensors->image.height;
    return (BounceProgress){sensors->is_done ? 1 : fmin(sensors->finished_px / pixels, 0.99),
                            (double)sensors->count / pixels};
}
