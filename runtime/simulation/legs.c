#include "simulation/legs.h"

#include "base/maths.h"
#include "base/road.h"
#include "photometry/road_reflection.h"

Viewing viewing_defaults(void)
{
    /* The model's targets are discs. This one has the area of a pedestrian of 1.7 by 0.4 m. */
    return (Viewing){.observer = {USUAL_AGE_YEARS, .glance_s = 0.2},
                     .target_size_m = 0.93,
                     .road_retro_mcd = ASPHALT_RETRO_MCD};
}

static Vec3d way_between(Vec3d from_m, Vec3d to_m)
{
    return vec3d_unit(vec3d_sub(to_m, from_m));
}

Legs legs_at(const WorldPose *feet, double reflectance, Vec3d eyes_m, Viewing viewing)
{
    Legs legs = {viewing, reflectance, eyes_m,
                 .target_m = vec3d_along(feet->origin_m, feet->up, REACH_HEIGHT_M), .up = feet->up};
    Vec3d gaze = way_between(eyes_m, legs.target_m);
    double descent = -vec3d_dot(gaze, feet->up);
    legs.has_road_behind = descent > 0;
    if (legs.has_road_behind) {
        legs.road_m = vec3d_along(legs.target_m, gaze, REACH_HEIGHT_M / descent);
    }
    double half_size = viewing.target_size_m / 2 / vec3d_distance(eyes_m, legs.target_m);
    legs.stimulus.size_arcmin = 60 * degrees(2 * atan(half_size));
    return legs;
}

/* On a plane that faces the lamp. */
static double facing_lx(const WorldPose *lamp, DazzlingBeam beam, Vec3d point_m)
{
    return beam.candela(beam.context, angles_seen_from(lamp, point_m)) /
           square(vec3d_distance(lamp->origin_m, point_m));
}

static void light_target(Legs *legs, const WorldPose *lamp, DazzlingBeam beam)
{
    double cos_light = vec3d_dot(way_between(legs->target_m, lamp->origin_m),
                                 way_between(legs->target_m, legs->eyes_m));
    legs->stimulus.target_cd_m2 +=
        legs->reflectance / M_PI * facing_lx(lamp, beam, legs->target_m) * fmax(cos_light, 0);
}

static void light_road(Legs *legs, const WorldPose *lamp, DazzlingBeam beam)
{
    Vec3d to_lamp = way_between(legs->road_m, lamp->origin_m);
    Vec3d to_eyes = way_between(legs->road_m, legs->eyes_m);
    ReflectionCosines cosines = {.light = vec3d_dot(legs->up, to_lamp),
                                 .view = vec3d_dot(legs->up, to_eyes),
                                 .between = vec3d_dot(to_lamp, to_eyes)};
    legs->stimulus.background_cd_m2 += facing_lx(lamp, beam, legs->road_m) *
                                       road_reflection(legs->viewing.road_retro_mcd, cosines);
}

void legs_add_lamp(Legs *legs, const WorldPose *lamp, DazzlingBeam beam)
{
    light_target(legs, lamp, beam);
    if (legs->has_road_behind) {
        light_road(legs, lamp, beam);
    }
}
