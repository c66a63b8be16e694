#include "scene/builders/models/vehicles.h"

#include "base/maths.h"

static void add_body(Model *model, const Vehicle *vehicle, Material paint)
{
    VehicleSize usual = vehicle_usual_size(vehicle->kind);
    VehicleSize size = vehicle->size;
    vec3s factors = vector(size.length_m / usual.length_m, size.width_m / usual.width_m,
                           size.height_m / usual.height_m);
    MeshBuilder builder = model_builder(model, PART_PROPS, pose_at(0, 0, 0));
    switch (vehicle->kind) {
    case VEHICLE_TRUCK:
        /* A longer truck has a longer load and the same cab, as in vehicle_layout. */
        factors.x = fminf(factors.x, 1);
        truck_add_body(builder, paint, size.length_m / factors.x);
        break;
    case VEHICLE_MOTORCYCLE:
        motorcycle_add_body(builder, paint);
        break;
    case VEHICLE_PEDESTRIAN:
        builder.pose = pose_at(-usual.length_m / 2, 0, 0);
        pedestrian_add_body(builder, paint);
        break;
    default:
        car_add_body(builder, paint);
    }
    model_stretch(model, factors);
}

/* A housing reaches from inside the body to just behind the point that the light comes from. */
static void add_lamps(MeshBuilder builder, const VehicleLayout *layout)
{
    double half_width_m = layout->lamp_count > 1 ? 0.13 : 0.08;
    for (size_t i = 0; i < layout->lamp_count; i++) {
        vec3s head_m = vector_of(layout->headlamps_m[i]);
        vec3s tail_m = vector_of(layout->tail_lamps_m[i]);
        builder.material = matte(0.6, 0.6, 0.62);
        mesh_add_box(&builder, glms_vec3_add(head_m, vector(-0.15, -half_width_m, -0.06)),
                     glms_vec3_add(head_m, vector(0.015, half_width_m, 0.06)));
        builder.material = sheeting(0.12, 0.002, 0.002);
        mesh_add_box(&builder, glms_vec3_add(tail_m, vector(-0.015, -half_width_m, -0.05)),
                     glms_vec3_add(tail_m, vector(0.15, half_width_m, 0.05)));
    }
}

/* The layout's point is the middle of the glass. An arm joins the housing to the body. */
static void add_mirrors(MeshBuilder builder, const Vehicle *vehicle)
{
    double half_height_m = vehicle->kind == VEHICLE_TRUCK ? 0.22 : 0.055;
    double half_width_m = vehicle->kind == VEHICLE_CAR ? 0.13 : 0.08;
    builder.material = BLACK_TRIM;
    for (size_t i = 0; i < vehicle->layout.mirror_count; i++) {
        vec3s glass_m = vector_of(vehicle->layout.mirrors_m[i]);
        if (glass_m.y != 0) {
            mesh_add_box(&builder, glms_vec3_add(glass_m, vector(0, -half_width_m, -half_height_m)),
                         glms_vec3_add(glass_m, vector(0.08, half_width_m, half_height_m)));
            mesh_add_tube(&builder, vector(glass_m.x + 0.04, glass_m.y, glass_m.z), 0.015,
                          vector(glass_m.x + 0.04, 0.75 * glass_m.y, glass_m.z - 0.15), 0.015, 4);
        }
    }
}

void vehicle_model_build(Model *model, const Vehicle *vehicle, Material paint)
{
    add_body(model, vehicle, paint);
    MeshBuilder builder = model_builder(model, PART_PROPS, pose_at(0, 0, 0));
    add_lamps(builder, &vehicle->layout);
    add_mirrors(builder, vehicle);
}
