#include "scene/builders/tunnel.h"

/* The dimensions, colours and luminances in this file are chosen by eye. */
#define BEHIND_M 20.0
#define MARGIN_M 0.4 /* from the driving lanes to the kerb */
#define WALKWAY_M 1.2
#define KERB_HEIGHT_M 0.12
#define RING_SPACING_M 4.0

enum {
    HALF_RING_POINTS = 7
};

/* Half of a cross-section, from the kerb's foot to the middle of the ceiling. */
typedef struct HalfRing {
    vec3s points_m[HALF_RING_POINTS];
} HalfRing;

static HalfRing half_ring(const Site *site, const PlaceAlong *place, int side)
{
    double kerb_m = (side > 0 ? place->left_m : place->right_m) + side * MARGIN_M;
    double wall_m = kerb_m + side * WALKWAY_M;
    HalfRing ring = {{
        vector(0, kerb_m, 0),
        vector(0, kerb_m, KERB_HEIGHT_M),
        vector(0, wall_m, KERB_HEIGHT_M),
        vector(0, wall_m, 0.5),
        vector(0, wall_m, 1.0),
        vector(0, wall_m, TUNNEL_HEIGHT_M),
        vector(0, (place->left_m + place->right_m) / 2, TUNNEL_HEIGHT_M),
    }};
    Pose pose = site_pose(site, place->pose);
    for (int i = 0; i < HALF_RING_POINTS; i++) {
        ring.points_m[i] = pose_point(&pose, ring.points_m[i]);
    }
    return ring;
}

/* The strips between two cross-sections. They face inward. */
static void add_lining(const Site *site, const PlaceAlong *near, const PlaceAlong *far)
{
    double albedo = site->scene->settings.albedo;
    Material wall = matte(albedo, albedo, albedo);
    Material concrete = matte(0.25, 0.25, 0.24);
    const Material strips[HALF_RING_POINTS - 1] = {
        concrete, concrete, wall, matte(0.75, 0.22, 0.03), wall, wall};
    MeshBuilder builder = scene_mesh_builder(site->scene, PART_BACKDROP, pose_at(0, 0, 0));
    for (int side = -1; side <= 1; side += 2) {
        HalfRing from = half_ring(site, side > 0 ? far : near, side);
        HalfRing to = half_ring(site, side > 0 ? near : far, side);
        for (int i = 0; i + 1 < HALF_RING_POINTS; i++) {
            builder.material = strips[i];
            mesh_add_quad(&builder, from.points_m[i], from.points_m[i + 1], to.points_m[i + 1],
                          to.points_m[i]);
        }
    }
}

/* Green, with a white arrow. */
static void add_exit_sign(const Site *site, const PlaceAlong *place)
{
    const double aside_m = MARGIN_M + WALKWAY_M - 0.55;
    double left_m = site->state->is_left_hand ? place->left_m + aside_m : place->right_m - aside_m;
    double hand = site_hand(site);
    Pose middle = site_pose(site, place->pose);
    Pose pose = pose_within(&middle, pose_at(0, left_m, 0));
    MeshBuilder builder = scene_mesh_builder(site->scene, PART_PROPS, pose);
    builder.material = matte(0.1, 0.1, 0.1);
    mesh_add_box(&builder, vector(0.05, -0.525 - 0.025 * hand, 2.25),
                 vector(0.2, 0.525 - 0.025 * hand, 2.75));
    builder = scene_mesh_builder(site->scene, PART_LUMINOUS, pose);
    builder.material.colour = vector(0.5, 22, 3);
    mesh_add_plate(&builder, vector(0, 0, 2.5), 0.9, 0.42);
    builder.material.colour = vector(60, 60, 60);
    mesh_add_plate(&builder, vector(-0.02, 0.08, 2.5), 0.4, 0.09);
    mesh_add_triangle(&builder, vector(-0.02, -0.12, 2.36), vector(-0.02, -0.32, 2.5),
                      vector(-0.02, -0.12, 2.64));
}

/* The cross-sections stand still on the road, so that the walls do not wobble as we drive. */
static void add_walls(const Site *site, const RoadIndex *index, double from_m, double to_m)
{
    bool is_straight = world_is_built_in(site->state->world) && isinf(site_lap_m(site));
    Repeat ring = repeat_between(0, RING_SPACING_M, from_m + 0.01, to_m - 0.01);
    PlaceAlong near;
    bool has_near = site_place_along(site, index, from_m, &near);
    for (bool is_inside = true; is_inside;) {
        is_inside = !is_straight && repeat_next(&ring);
        PlaceAlong far;
        bool has_far = site_place_along(site, index, is_inside ? ring.at_m : to_m, &far);
        if (has_near && has_far) {
            add_lining(site, &near, &far);
        }
        near = far;
        has_near = has_far;
    }
}

void tunnel_add(const Site *site, const RoadIndex *index)
{
    double travelled_m = site->state->travelled_m;
    double end_m = travelled_m + TUNNEL_AHEAD_M;
    add_walls(site, index, travelled_m - BEHIND_M, end_m);
    for (Repeat sign =
             repeat_between(22, BEHIND_M + TUNNEL_AHEAD_M, travelled_m - KEPT_BEHIND_M, end_m);
         !site->scene->settings.is_bare && repeat_next(&sign);) {
        PlaceAlong place;
        if (site_place_along(site, index, sign.at_m, &place)) {
            add_exit_sign(site, &place);
        }
    }
}
