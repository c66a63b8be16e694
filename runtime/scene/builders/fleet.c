#include "scene/builders/fleet.h"

#include "scene/builders/models/vehicles.h"

/* A plausible intensity for a tail light. It is not a measurement. */
#define TAIL_LIGHT_CD 12.0f
/* Light starts this far outside the body, which would otherwise hide it. */
#define LAMP_STANDOFF_M 0.05

static bool is_model_of(const VehicleModel *model, const Vehicle *vehicle, size_t paint)
{
    return model->last_shown > 0 && model->kind == vehicle->kind && model->paint == paint &&
           model->size.length_m == vehicle->size.length_m &&
           model->size.width_m == vehicle->size.width_m &&
           model->size.height_m == vehicle->size.height_m;
}

/* A new model replaces the one that was shown longest ago, which no picture still uses. */
static Model *model_for(Fleet *fleet, const Vehicle *vehicle, Material clothes)
{
    static const double paints[][3] = {
        {0.42, 0.43, 0.45}, {0.35, 0.03, 0.03}, {0.04, 0.1, 0.3}, {0.6, 0.6, 0.58}};
    size_t paint = (size_t)vehicle->number % COUNT_OF(paints);
    VehicleModel *found = fleet->models;
    for (size_t i = 1; i < MAX_VEHICLES && !is_model_of(found, vehicle, paint); i++) {
        VehicleModel *other = &fleet->models[i];
        if (is_model_of(other, vehicle, paint) || other->last_shown < found->last_shown) {
            found = other;
        }
    }
    if (!is_model_of(found, vehicle, paint)) {
        model_free(&found->model);
        *found = (VehicleModel){vehicle->kind, vehicle->size, paint};
        Material coat = matte(paints[paint][0], paints[paint][1], paints[paint][2]);
        vehicle_model_build(&found->model, vehicle,
                            vehicle->kind == VEHICLE_PEDESTRIAN ? clothes : coat);
    }
    found->last_shown = ++fleet->shown_count;
    return &found->model;
}

static bool is_among_nearest(const WorldState *state, size_t index)
{
    double own_m = vec3d_distance(state->vehicles[index].pose.origin_m, state->car.origin_m);
    size_t nearer_count = 0;
    for (size_t i = 0; i < state->vehicle_count; i++) {
        double other_m = vec3d_distance(state->vehicles[i].pose.origin_m, state->car.origin_m);
        nearer_count += state->vehicles[i].layout.lamp_count > 0 &&
                        (other_m < own_m || (other_m == own_m && i < index));
    }
    return nearer_count < MAX_CARS;
}

static void add_lamps(Scene *scene, const VehicleLayout *layout, const Pose *pose, bool gives_light)
{
    const vec3s red = vector(4.68, 0.006, 0.004);
    const Vec3d standoff_m = {LAMP_STANDOFF_M, 0, 0};
    for (size_t i = 0; i < layout->lamp_count; i++) {
        vec3s head_m = vector_of(vec3d_add(layout->headlamps_m[i], standoff_m));
        vec3s tail_m = vector_of(vec3d_sub(layout->tail_lamps_m[i], standoff_m));
        Pose front = pose_within(pose, pose_looking(head_m, 0, 0));
        Pose back = pose_within(pose, pose_looking(tail_m, 180, 0));
        /* min_lx is chosen by eye, as a trade of lit distance against speed. */
        Light light = {front, BEAM_TRAFFIC, vector(1.06, 0.99, 0.92), .min_lx = 0.004f,
                       .starts_pair = i + 1 < layout->lamp_count};
        if (gives_light) {
            scene_add_light(scene, light);
        }
        scene_add_glow(scene, (Glow){front, light.colour, HEADLAMP_RADIUS_M, light.beam});
        scene_add_glow(scene, (Glow){back, red, 0.07f, BEAM_SLOT_COUNT, TAIL_LIGHT_CD});
    }
}

void fleet_show(Fleet *fleet, const Site *site)
{
    static_assert(MAX_GLOWING_CARS - MAX_VEHICLES >= 0, "every vehicle's lamps must fit");
    Material clothes = pedestrian_clothes(site->scene->settings.walker.reflectance);
    for (size_t i = 0; i < site->state->vehicle_count; i++) {
        const Vehicle *vehicle = &site->state->vehicles[i];
        Pose pose = site_pose(site, vehicle->pose);
        scene_add_model(site->scene, model_for(fleet, vehicle, clothes), pose);
        if (vehicle->kind == VEHICLE_PEDESTRIAN) {
            Pose feet = pose_within(&pose, pose_at(-vehicle->size.length_m / 2, 0, 0));
            scene_note_pedestrian(site->scene, (Pedestrian){feet, vehicle->size});
        }
        add_lamps(site->scene, &vehicle->layout, &pose, is_among_nearest(site->state, i));
    }
}

void fleet_free(Fleet *fleet)
{
    for (size_t i = 0; i < MAX_VEHICLES; i++) {
        model_free(&fleet->models[i].model);
    }
    *fleet = (Fleet){0};
}
