#include "scene/builders/models/furniture.h"

void guide_post_add(Model *model, Pose pose, double height_m, bool is_near_side)
{
    const double thickness_m = 0.05;
    MeshBuilder builder = model_builder(model, PART_PROPS, pose);
    builder.material = matte(0.7, 0.7, 0.7);
    mesh_add_box(&builder, vector(0, -0.06, 0), vector(thickness_m, 0.06, height_m));
    for (int is_back = 0; is_back < 2; is_back++) {
        vec3s middle_m = vector(is_back * thickness_m, 0, height_m - 0.26);
        builder = model_builder(model, PART_BACKDROP,
                                pose_within(&pose, pose_looking(middle_m, is_back * 180, 0)));
        builder.material = matte(0.03, 0.03, 0.03);
        mesh_add_plate(&builder, vector(-0.02, 0, 0), 0.12, 0.25);
        builder.material =
            is_near_side != is_back ? sheeting(0.25, 0.25, 0.25) : sheeting(0.4, 0.18, 0.01);
        mesh_add_plate(&builder, vector(-0.04, 0, 0), 0.04, 0.18);
    }
}

void lamp_post_add(Model *model, Pose pose, double height_m, double reach_m)
{
    const double buried_m = 0.6;
    MeshBuilder builder = model_builder(model, PART_PROPS, pose);
    double top_m = height_m + 0.15;
    builder.material = STEEL;
    shape_add_pole(&builder, -buried_m, top_m / 4, 0.085);
    shape_add_pole(&builder, top_m / 4, top_m, 0.06);
    mesh_add_tube(&builder, vector(0, 0, top_m), 0.04, vector(0, reach_m, top_m), 0.04, 5);
    mesh_add_box(&builder, vector(-0.14, reach_m - 0.3, top_m - 0.04),
                 vector(0.14, reach_m + 0.3, top_m + 0.06));
}

/* Trees cast no shadows, since there are many, and little lies behind them. */
static MeshBuilder add_trunk(Model *model, Pose pose, double height_m, double share)
{
    MeshBuilder builder = model_builder(model, PART_BACKDROP, pose);
    builder.material = matte(0.1, 0.075, 0.05);
    mesh_add_tube(&builder, vector(0, 0, 0), 0.022 * height_m, vector(0, 0, share * height_m), 0,
                  5);
    return builder;
}

void conifer_add(Model *model, Pose pose, double height_m, double radius_m)
{
    enum {
        TIERS = 4
    };
    MeshBuilder builder = add_trunk(model, pose, height_m, 0.4);
    builder.material = matte(0.025, 0.05, 0.025);
    /* Each tier hides the tip of the one below, which the depth test can then spare. */
    for (int tier = TIERS - 1; tier >= 0; tier--) {
        double base_m = (0.14 + 0.19 * tier) * height_m;
        double tip_m = (0.55 + 0.15 * tier) * height_m;
        mesh_add_tube(&builder, vector(0, 0, base_m), (1 - 0.195 * tier) * radius_m,
                      vector(0, 0, tip_m), 0, 7);
    }
}

void broadleaf_add(Model *model, Pose pose, double height_m, double radius_m)
{
    /* The middle of each clump of leaves, and its radii across and up, as shares of the tree's. */
    static const double clumps[][5] = {
        {0, 0, 0.7, 0.72, 0.3}, {0.3, 0.27, 0.48, 0.6, 0.2}, {-0.27, -0.3, 0.52, 0.6, 0.21}};
    MeshBuilder builder = add_trunk(model, pose, height_m, 0.9);
    builder.material = FOLIAGE;
    for (size_t i = 0; i < COUNT_OF(clumps); i++) {
        const double *clump = clumps[i];
        mesh_add_ellipsoid(
            &builder, vector(clump[0] * radius_m, clump[1] * radius_m, clump[2] * height_m),
            vector(clump[3] * radius_m, clump[3] * radius_m, clump[4] * height_m), 8);
    }
}
