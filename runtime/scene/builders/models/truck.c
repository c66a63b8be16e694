/* A truck with its cab over the engine, and a box for its load. */
#include "base/maths.h"
#include "scene/builders/models/vehicles.h"

#define HALF_WIDTH_M 1.25
#define CAB_LENGTH_M 2.2
#define WHEEL_RADIUS_M 0.5

static void add_cab(MeshBuilder builder, Material paint)
{
    const double side_m = HALF_WIDTH_M - 0.05;
    builder.material = paint;
    mesh_add_box(&builder, vector(-CAB_LENGTH_M, -side_m, 0.7), vector(-0.02, side_m, 2.95));
    mesh_add_box(&builder, vector(-CAB_LENGTH_M, -1.05, 2.95), vector(-0.5, 1.05, 3.35));
    builder.material = GLASS;
    mesh_add_box(&builder, vector(-0.1, -1.08, 1.85), vector(0, 1.08, 2.7));
    mesh_add_box(&builder, vector(-1.35, -side_m - 0.02, 1.85), vector(-0.25, side_m + 0.02, 2.6));
    builder.material = BLACK_TRIM;
    mesh_add_box(&builder, vector(-0.1, -0.7, 0.8), vector(0, 0.7, 1.55));
    mesh_add_box(&builder, vector(-0.7, -side_m, 0.35), vector(0, side_m, 0.7));
    builder.material = sheeting(0.15, 0.15, 0.15);
    mesh_add_box(&builder, vector(0, -0.26, 0.47), vector(0.02, 0.26, 0.58));
}

/* Contour markings of retroreflective tape: red at the back, and yellow along the sides. */
static void add_tape(MeshBuilder builder, double length_m)
{
    const double edge_m = HALF_WIDTH_M;
    builder.material = sheeting(0.3, 0.004, 0.003);
    mesh_add_plate(&builder, vector(-length_m, 0, 1.2), 2 * edge_m - 0.1, 0.05);
    mesh_add_plate(&builder, vector(-length_m, 0, 3.5), 2 * edge_m - 0.1, 0.05);
    mesh_add_plate(&builder, vector(-length_m, edge_m - 0.075, 2.35), 0.05, 2.25);
    mesh_add_plate(&builder, vector(-length_m, 0.075 - edge_m, 2.35), 0.05, 2.25);
    builder.material = sheeting(0.4, 0.25, 0.01);
    shape_add_block(&builder, vector(0.1 - length_m, -edge_m - 0.01, 1.15),
                    vector(-CAB_LENGTH_M - 0.4, edge_m + 0.01, 1.2));
    builder.material = sheeting(0.15, 0.15, 0.15);
    mesh_add_plate(&builder, vector(-length_m, 0, 0.95), 0.52, 0.11);
}

void truck_add_body(MeshBuilder builder, Material paint, double length_m)
{
    add_cab(builder, paint);
    builder.material = matte(0.5, 0.5, 0.48);
    shape_add_block(&builder, vector(0.03 - length_m, -HALF_WIDTH_M, 1.1),
                    vector(-CAB_LENGTH_M - 0.25, HALF_WIDTH_M, 3.6));
    builder.material = BLACK_TRIM;
    shape_add_block(&builder, vector(0.3 - length_m, -0.6, 0.5), vector(-0.7, 0.6, 1.1));
    mesh_add_box(&builder, vector(0.03 - length_m, -1.2, 0.8), vector(0.3 - length_m, 1.2, 1.1));
    mesh_add_box(&builder, vector(0.03 - length_m, -1.15, 0.42),
                 vector(0.3 - length_m, 1.15, 0.54));
    add_tape(builder, length_m);
    const double axles_m[] = {-1.35, 3.3 - length_m, 2.1 - length_m};
    for (size_t i = 0; i < COUNT_OF(axles_m); i++) {
        for (int side = -1; side <= 1; side += 2) {
            shape_add_wheel(builder, axles_m[i], side * (HALF_WIDTH_M - 0.2), WHEEL_RADIUS_M, 0.38);
        }
    }
}
