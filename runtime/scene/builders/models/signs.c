/* A sign has the outline and the colours of its kind, but not its own symbol. */
#include "base/maths.h"
#include "scene/builders/models/furniture.h"

#define RED sheeting(0.55, 0.004, 0.003)
#define WHITE sheeting(1, 1, 1)
#define BLUE sheeting(0.01, 0.05, 0.3)

/* The coloured shapes of a sign lie this far in front of each other, so that a depth buffer can
 * tell them apart from afar. */
#define SHAPE_GAP_M 0.03

static void add_shape(MeshBuilder builder, Material material, int order, double radius_m, int sides)
{
    builder.material = material;
    mesh_add_polygon(&builder, vector(-order * SHAPE_GAP_M, 0, 0), radius_m, sides);
}

static void add_bar(MeshBuilder builder, Material material, double up_m, double width_m,
                    double height_m)
{
    builder.material = material;
    mesh_add_plate(&builder, vector(-2 * SHAPE_GAP_M, 0, up_m), width_m, height_m);
}

static MeshBuilder back_of(MeshBuilder builder)
{
    builder.pose = pose_within(&builder.pose, pose_looking(vector(SHAPE_GAP_M, 0, 0), 180, 0));
    builder.material = STEEL;
    return builder;
}

/* Moves up to the polygon's middle, and turns it about its axis. */
static MeshBuilder centred(MeshBuilder builder, double up_m, double turn_rad)
{
    Pose turned = {vector(0, 0, up_m), vector(1, 0, 0), vector(0, cos(turn_rad), sin(turn_rad)),
                   vector(0, -sin(turn_rad), cos(turn_rad))};
    builder.pose = pose_within(&builder.pose, turned);
    return builder;
}

static void add_triangle_sign(MeshBuilder builder, double width_m, bool is_warning)
{
    double radius_m = width_m / sqrt(3);
    builder = is_warning ? centred(builder, radius_m / 2, 0) : centred(builder, radius_m, PI);
    add_shape(back_of(builder), STEEL, 0, radius_m, 3);
    add_shape(builder, RED, 0, radius_m, 3);
    add_shape(builder, WHITE, 1, 0.645 * radius_m, 3);
    if (is_warning) {
        add_bar(builder, BLACK_TRIM, 0.13 * radius_m, 0.097 * radius_m, 0.42 * radius_m);
        add_bar(builder, BLACK_TRIM, -0.21 * radius_m, 0.097 * radius_m, 0.097 * radius_m);
    }
}

static void add_round_sign(MeshBuilder builder, double radius_m)
{
    builder = centred(builder, radius_m, 0);
    add_shape(back_of(builder), STEEL, 0, radius_m, 16);
    add_shape(builder, RED, 0, radius_m, 16);
    add_shape(builder, WHITE, 1, 0.75 * radius_m, 16);
}

static void add_stop_sign(MeshBuilder builder, double half_width_m)
{
    double radius_m = half_width_m / cos(PI / 8);
    MeshBuilder turned = centred(builder, half_width_m, PI / 8);
    add_shape(back_of(turned), STEEL, 0, radius_m, 8);
    add_shape(turned, WHITE, 0, radius_m, 8);
    add_shape(turned, RED, 1, 0.92 * radius_m, 8);
    add_bar(builder, WHITE, half_width_m, 1.3 * half_width_m, 0.3 * half_width_m);
}

static void add_plate_sign(MeshBuilder builder, double width_m, double height_m)
{
    double rim_m = 0.06 * fmin(width_m, height_m);
    MeshBuilder back = back_of(builder);
    mesh_add_plate(&back, vector(0, 0, height_m / 2), width_m, height_m);
    builder.material = WHITE;
    mesh_add_plate(&builder, vector(0, 0, height_m / 2), width_m, height_m);
    add_bar(builder, BLUE, height_m / 2, width_m - 2 * rim_m, height_m - 2 * rim_m);
}

/* It is switched off, since a road file does not say what it shows. */
static void add_traffic_light(MeshBuilder builder, double width_m, double height_m)
{
    const Material lenses[] = {matte(0.02, 0.15, 0.06), matte(0.25, 0.14, 0.01),
                               matte(0.2, 0.01, 0.01)};
    builder.material = BLACK_TRIM;
    mesh_add_box(&builder, vector(0, -width_m / 2, 0), vector(0.2, width_m / 2, height_m));
    for (int i = 0; i < 3; i++) {
        add_shape(centred(builder, (i + 0.5) * height_m / 3, 0), lenses[i], 1,
                  0.4 * fmin(width_m, height_m / 3), 10);
    }
}

void sign_add(Model *model, Pose pose, const RoadSignal *signal)
{
    MeshBuilder builder = model_builder(model, PART_PROPS, pose);
    switch (signal->kind) {
    case SIGNAL_WARNING:
    case SIGNAL_GIVE_WAY:
        add_triangle_sign(builder, signal->width_m, signal->kind == SIGNAL_WARNING);
        break;
    case SIGNAL_ROUND:
        add_round_sign(builder, signal->width_m / 2);
        break;
    case SIGNAL_STOP:
        add_stop_sign(builder, signal->width_m / 2);
        break;
    case SIGNAL_TRAFFIC_LIGHT:
        add_traffic_light(builder, signal->width_m, signal->height_m);
        break;
    default:
        add_plate_sign(builder, signal->width_m, signal->height_m);
    }
}
