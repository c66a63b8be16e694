/* The problem: a road file says nothing of the land. We need a surface that lies just below every
 * road, never pokes through one, and is smooth between them.
 *
 * The land's heights are kept at "posts": the points of square lattices whose spacing doubles from
 * one level to the next. Only the posts near a road are stored, in a hash table, so memory grows
 * with the roads' length and not with the map's area.
 *
 * First the paving is sampled, and the finest posts round each sample are pressed down below the
 * road. The rest is filled in by the pull-push method of Gortler and others, "The Lumigraph"
 * (1996). This file pulls: each coarser post becomes a weighted mean of the finer ones around it.
 * land.c then pushes: from the coarsest level down, it interpolates each finer post and calls
 * land_fit_refine. */
#include "world/land_fit.h"

#include "base/maths.h"

/* How far the land stays below a road. It is chosen so that a depth buffer tells them apart. */
#define CLEARANCE_M 0.1
#define HORIZON_M 4000.0
#define RUN_OUT_M 12.0
#define HIGHEST_KERB_M 0.3
#define STEEPEST 0.1 /* the cosine of 84 degrees; a steeper plane is not followed */
/* Roads are sampled this densely, so no point of a road is farther than the reach from a sample. */
#define SAMPLE_SPACING_M 2.0
#define SAMPLE_REACH_M 1.5
/* Limits on time and memory. The second is about 2,000 km of a two-lane road. */
#define MAX_SPAN_M 2e7
#define MAX_SAMPLES 1e7

/* How much a road rises per metre, leaving out its banking. */
typedef struct Grade {
    float east, north;
} Grade;

/* What the land must stay below, around the points of a slab. */
typedef struct Ceiling {
    Vec3d normal;
    Grade grade;
    double raised_m; /* how far the slab is above its road, as a pavement is */
} Ceiling;

typedef struct Post {
    PostPlace place;
    Grade grade; /* on the finest level only; carried farther, it would dig hollows below hills */
    double height_m;
    double weight;    /* from 1 on, the height replaces the coarser level's */
    double highest_m; /* on the finest level: the highest road that is near, along its grade */
} Post;

static uint32_t *slot_of(const LandFit *fit, PostPlace place)
{
    /* Fibonacci hashing of a block of 4 x 4 posts, which then lie side by side, so that a large map
     * does not miss the cache at each post. The probing steps over a whole block. */
    uint64_t key = (uint64_t)place.level << 58 ^ (uint64_t)(place.east / 4) << 29 ^ place.north / 4;
    key = (key ^ key >> 31) * 0x9E3779B97F4A7C15U;
    for (size_t i = (size_t)(key >> 32) + (place.north % 4 * 4 + place.east % 4);; i += 17) {
        uint32_t *slot = &fit->slots[i & (fit->slot_count - 1)];
        if (*slot == 0) {
            return slot;
        }
        PostPlace found = fit->posts.items[*slot - 1].place;
        if (found.level == place.level && found.east == place.east && found.north == place.north) {
            return slot;
        }
    }
}

static bool grow_slots(LandFit *fit)
{
    size_t count = MAX(2 * fit->slot_count, 1024);
    uint32_t *slots = calloc(count, sizeof *slots);
    if (!slots) {
        return false;
    }
    free(fit->slots);
    fit->slots = slots;
    fit->slot_count = count;
    for (size_t i = 0; i < fit->posts.count; i++) {
        *slot_of(fit, fit->posts.items[i].place) = (uint32_t)i + 1;
    }
    return true;
}

/* Adds the post if it is new. NULL when out of memory. */
static Post *post_at(LandFit *fit, PostPlace place)
{
    if (2 * fit->posts.count >= fit->slot_count && !grow_slots(fit)) {
        return NULL;
    }
    uint32_t *slot = slot_of(fit, place);
    if (*slot == 0) {
        if (!LIST_PUSH(fit->posts, (Post){.place = place})) {
            return NULL;
        }
        *slot = (uint32_t)fit->posts.count;
    }
    return &fit->posts.items[*slot - 1];
}

/* The post lies `east_m` and `north_m` from a point of a road, whose height is `road_m`. */
static void press_post(Post *post, const Ceiling *ceiling, double road_m, double east_m,
                       double north_m)
{
    Vec3d normal = ceiling->normal;
    double on_plane_m = road_m - (normal.x * east_m + normal.y * north_m) / normal.z;
    double on_grade_m = road_m + ceiling->grade.east * east_m + ceiling->grade.north * north_m;
    bool is_new = post->weight == 0;
    if (is_new || on_plane_m < post->height_m) {
        post->height_m = on_plane_m;
        post->grade = ceiling->grade;
    }
    post->highest_m = is_new ? on_grade_m : MAX(post->highest_m, on_grade_m);
    post->weight = 1;
}

/* Keeps all corners of the cells around a road's point below its tangent plane. The cells are then
 * below the road as a whole. Beside a banked road, the land does not climb on with that plane. */
static bool press_below(LandFit *fit, Vec3d point_m, const Ceiling *ceiling)
{
    point_m.z -= ceiling->raised_m;
    double x_m = point_m.x - fit->west_m;
    double y_m = point_m.y - fit->south_m;
    uint32_t last_east = (uint32_t)((x_m + SAMPLE_REACH_M) / LAND_SPACING_M) + 1;
    uint32_t last_north = (uint32_t)((y_m + SAMPLE_REACH_M) / LAND_SPACING_M) + 1;
    for (uint32_t north = (uint32_t)((y_m - SAMPLE_REACH_M) / LAND_SPACING_M); north <= last_north;
         north++) {
        for (uint32_t east = (uint32_t)((x_m - SAMPLE_REACH_M) / LAND_SPACING_M); east <= last_east;
             east++) {
            Post *post = post_at(fit, (PostPlace){0, east, north});
            if (!post) {
                return false;
            }
            press_post(post, ceiling, point_m.z, east * LAND_SPACING_M - x_m,
                       north * LAND_SPACING_M - y_m);
        }
    }
    return true;
}

static double longer_side_m(const Slab *slab, int from, int to)
{
    const Vec3d *corners = slab->corners_m;
    return fmax(vec3d_distance(corners[from], corners[to]),
                vec3d_distance(corners[(from + 2) % 4], corners[(to + 2) % 4]));
}

static double samples_on(double side_m)
{
    return floor(side_m / SAMPLE_SPACING_M) + 1;
}

/* A small slab may be a kerb's steep face, whose plane says nothing of the road around it. */
static Vec3d slab_normal(const Slab *slab, const RoadCut *cut)
{
    const double small_m = 1;
    const Vec3d *corners = slab->corners_m;
    Vec3d normal = cut->axes.up;
    if (fmin(longer_side_m(slab, 0, 1), longer_side_m(slab, 1, 2)) > small_m) {
        normal = vec3d_cross(vec3d_sub(corners[2], corners[0]), vec3d_sub(corners[3], corners[1]));
    }
    return fabs(normal.z) > STEEPEST * vec3d_length(normal) ? normal : (Vec3d){0, 0, 1};
}

static Grade grade_of(const RoadCut *cut)
{
    Vec3d forward = cut->axes.forward;
    double level = square(forward.x) + square(forward.y);
    double scale = level > square(STEEPEST) ? forward.z / level : 0;
    return (Grade){(float)(scale * forward.x), (float)(scale * forward.y)};
}

/* The land keeps to the road's level beside a pavement too. Otherwise it would be lumpy there,
 * since some posts are near the pavement alone. */
static Ceiling ceiling_of(const Slab *slab, const Lane *lane, const RoadCut *cut)
{
    Ceiling ceiling = {slab_normal(slab, cut), grade_of(cut)};
    if (lane->heights.count > 0) {
        Vec3d middle_m = vec3d_mix(slab->corners_m[0], slab->corners_m[2], 0.5);
        double above_m = world_pose_local_point(&cut->axes, middle_m).z;
        ceiling.raised_m = CLAMP(above_m, 0, HIGHEST_KERB_M);
    }
    return ceiling;
}

static bool press_slab(LandFit *fit, const Slab *slab, Ceiling ceiling)
{
    const Vec3d *corners = slab->corners_m;
    int rows = (int)samples_on(longer_side_m(slab, 0, 1));
    int columns = (int)samples_on(longer_side_m(slab, 1, 2));
    for (int row = 0; row < rows; row++) {
        Vec3d right_m = vec3d_mix(corners[0], corners[1], (row + 0.5) / rows);
        Vec3d left_m = vec3d_mix(corners[3], corners[2], (row + 0.5) / rows);
        for (int column = 0; column < columns; column++) {
            if (!press_below(fit, vec3d_mix(right_m, left_m, (column + 0.5) / columns), &ceiling)) {
                return false;
            }
        }
    }
    return true;
}

/* The slope of a road carries on a little past a dead end. Otherwise the land could bury the back
 * of a car that starts there. */
static bool press_beyond_end(LandFit *fit, const Slab *slab, const RoadCut *cut, RoadEnd end)
{
    if (cut->road->links[end].kind != LINK_NONE) {
        return true;
    }
    Vec3d run_m = vec3d_scale(cut->axes.forward, end == ROAD_START ? -RUN_OUT_M : RUN_OUT_M);
    Vec3d right_m = slab->corners_m[end == ROAD_START ? 0 : 1];
    Vec3d left_m = slab->corners_m[end == ROAD_START ? 3 : 2];
    Slab beyond = {{right_m, vec3d_add(right_m, run_m), vec3d_add(left_m, run_m), left_m}};
    Vec3d normal = cut->axes.up.z > STEEPEST ? cut->axes.up : (Vec3d){0, 0, 1};
    return press_slab(fit, &beyond, (Ceiling){normal, grade_of(cut)});
}

static bool press_lane(LandFit *fit, const Paving *paving, const LaneGrid *grid, double *samples,
                       lid_error *error)
{
    for (size_t row = 0; row + 1 < grid->row_count; row++) {
        double s_m = (paving_point(paving, grid, row, 0)->s_m +
                      paving_point(paving, grid, row + 1, 0)->s_m) /
                     2;
        RoadCut cut = road_cut_in(grid->road, grid->section, s_m);
        for (size_t column = 0; column + 1 < grid->column_count; column++) {
            Slab slab = slab_from(paving_point(paving, grid, row, column), grid->column_count);
            *samples +=
                samples_on(longer_side_m(&slab, 0, 1)) * samples_on(longer_side_m(&slab, 1, 2));
            if (*samples > MAX_SAMPLES) {
                return lid_fail_as(
                    LID_ERROR_LIMIT, error, NULL, 0,
                    "with road %s, the roads cover too much ground; the limit is about "
                    "2,000 km of two lanes",
                    grid->road->id);
            }
            bool is_first = row == 0 && grid->section->s_m <= 0;
            bool is_last =
                row + 2 == grid->row_count && grid->section->end_m >= grid->road->length_m;
            if (!press_slab(fit, &slab, ceiling_of(&slab, grid->lane, &cut)) ||
                (is_first && !press_beyond_end(fit, &slab, &cut, ROAD_START)) ||
                (is_last && !press_beyond_end(fit, &slab, &cut, ROAD_END))) {
                return lid_fail_memory(error);
            }
        }
    }
    return true;
}

/* Shares a finished post among the one, two or four coarser posts around it. Its height is
 * carried there along its grade, or the land beside an even slope would be lumpy. */
static bool pull(LandFit *fit, Post fine)
{
    PostPlace place = fine.place;
    double weight = fine.weight * (place.east % 2 ? 0.5 : 1) * (place.north % 2 ? 0.5 : 1);
    for (uint32_t north = place.north / 2; north <= (place.north + 1) / 2; north++) {
        for (uint32_t east = place.east / 2; east <= (place.east + 1) / 2; east++) {
            Post *post = post_at(fit, (PostPlace){place.level + 1, east, north});
            if (!post) {
                return false;
            }
            post->weight += weight;
            double rise_m = LAND_SPACING_M * (fine.grade.east * (2.0 * east - place.east) +
                                              fine.grade.north * (2.0 * north - place.north));
            post->height_m = mix(post->height_m, fine.height_m + rise_m, weight / post->weight);
        }
    }
    return true;
}

/* Coarser posts are added after all finer ones, so one pass over the list does every level. */
static bool pull_all(LandFit *fit)
{
    size_t finest_count = fit->posts.count;
    for (size_t i = 0; i < fit->posts.count; i++) {
        Post *post = &fit->posts.items[i];
        if (i < finest_count) {
            post->height_m = fmin(post->height_m, post->highest_m) - CLEARANCE_M;
            fit->mean_height_m += post->height_m / (double)finest_count;
        }
        post->weight = fmin(post->weight, 1);
        if (post->place.level + 1 < fit->top_level && !pull(fit, *post)) {
            return false;
        }
    }
    return true;
}

static bool choose_square(LandFit *fit, const Paving *paving, lid_error *error)
{
    Vec3d first_m = paving->points.count > 0 ? paving->points.items[0].place_m : (Vec3d){0};
    double reach_m = 0;
    for (size_t i = 0; i < paving->points.count; i++) {
        double distance_m = vec3d_distance(first_m, paving->points.items[i].place_m);
        if (!isfinite(distance_m) || distance_m > MAX_SPAN_M) {
            return lid_fail_as(LID_ERROR_LIMIT, error, NULL, 0,
                               "the roads lie more than %.0f km apart", MAX_SPAN_M / 1000);
        }
        reach_m = MAX(reach_m, distance_m);
    }
    fit->top_level = (unsigned)ceil(log2(2 * (reach_m + HORIZON_M) / LAND_SPACING_M));
    double half_side_m = ldexp(LAND_SPACING_M, (int)fit->top_level - 1);
    fit->west_m = round(first_m.x) - half_side_m;
    fit->south_m = round(first_m.y) - half_side_m;
    return true;
}

bool land_fit_build(LandFit *fit, const Paving *paving, lid_error *error)
{
    *fit = (LandFit){0};
    double samples = 0;
    bool ok = choose_square(fit, paving, error);
    for (size_t i = 0; ok && i < paving->grids.count; i++) {
        ok = press_lane(fit, paving, &paving->grids.items[i], &samples, error);
    }
    return ok && (pull_all(fit) || lid_fail_memory(error));
}

void land_fit_free(LandFit *fit)
{
    free(fit->posts.items);
    free(fit->slots);
    *fit = (LandFit){0};
}

bool land_fit_refine(const LandFit *fit, PostPlace place, double *height_m)
{
    uint32_t slot = fit->slot_count > 0 ? *slot_of(fit, place) : 0;
    if (slot > 0) {
        const Post *post = &fit->posts.items[slot - 1];
        *height_m = mix(*height_m, post->height_m, post->weight);
    }
    return slot > 0;
}
