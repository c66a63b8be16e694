/* A motorcycle with its rider. */
#include "scene/builders/models/vehicles.h"

static void add_machine(MeshBuilder builder, Material paint)
{
    shape_add_wheel(builder, -0.31, 0, 0.31, 0.12);
    shape_add_wheel(builder, -1.8, 0, 0.31, 0.17);
    builder.material = STEEL;
    for (int side = -1; side <= 1; side += 2) {
        mesh_add_tube(&builder, vector(-0.31, side * 0.09, 0.31), 0.025,
                      vector(-0.6, side * 0.09, 1.0), 0.025, 5);
    }
    mesh_add_tube(&builder, vector(-0.62, -0.38, 1.0), 0.018, vector(-0.62, 0.38, 1.0), 0.018, 5);
    mesh_add_box(&builder, vector(-1.4, -0.17, 0.22), vector(-0.75, 0.17, 0.65));
    builder.material = paint;
    mesh_add_ellipsoid(&builder, vector(-0.85, 0, 0.8), vector(0.45, 0.2, 0.17), 8);
    mesh_add_box(&builder, vector(-2.12, -0.11, 0.68), vector(-1.15, 0.11, 0.82));
    builder.material = sheeting(0.15, 0.15, 0.15);
    mesh_add_box(&builder, vector(-2.15, -0.09, 0.52), vector(-2.1, 0.09, 0.7));
}

static void add_rider(MeshBuilder builder)
{
    builder.material = matte(0.045, 0.05, 0.065);
    mesh_add_tube(&builder, vector(-1.42, 0, 0.82), 0.17, vector(-1.22, 0, 1.17), 0.18, 8);
    mesh_add_ellipsoid(&builder, vector(-1.22, 0, 1.16), vector(0.16, 0.25, 0.13), 8);
    for (int side = -1; side <= 1; side += 2) {
        vec3s knee_m = vector(-0.98, side * 0.26, 0.72);
        mesh_add_tube(&builder, vector(-1.42, side * 0.12, 0.87), 0.09, knee_m, 0.07, 6);
        mesh_add_tube(&builder, knee_m, 0.07, vector(-1.2, side * 0.24, 0.3), 0.05, 6);
        mesh_add_tube(&builder, vector(-1.2, side * 0.21, 1.18), 0.055,
                      vector(-0.63, side * 0.33, 1.01), 0.04, 6);
    }
    builder.material = matte(0.55, 0.55, 0.55);
    mesh_add_ellipsoid(&builder, vector(-1.15, 0, 1.36), vector(0.15, 0.13, 0.14), 10);
    builder.material = GLASS;
    mesh_add_ellipsoid(&builder, vector(-1.08, 0, 1.33), vector(0.1, 0.105, 0.06), 8);
}

void motorcycle_add_body(MeshBuilder builder, Material paint)
{
    add_machine(builder, paint);
    add_rider(builder);
}
