/* A walking person. */
#include "scene/builders/models/vehicles.h"

/* A bluish grey. The tint adds no luminance, and fades toward white, which has no room for it. */
Material pedestrian_clothes(double reflectance)
{
    double tint = fmin(reflectance, 1 - reflectance);
    return matte(reflectance - 0.1 * tint, reflectance, reflectance + 0.3 * tint);
}

void pedestrian_add_body(MeshBuilder builder, Material clothes)
{
    builder.material = clothes;
    for (int side = -1; side <= 1; side += 2) {
        vec3s knee_m = vector(0.1 * side - 0.04, 0.11 * side, 0.5);
        vec3s elbow_m = vector(-0.06 * side, 0.27 * side, 1.12);
        mesh_add_tube(&builder, vector(0.2 * side, 0.12 * side, 0), 0.055, knee_m, 0.068, 8);
        mesh_add_tube(&builder, knee_m, 0.068, vector(0, 0.09 * side, 0.98), 0.098, 8);
        mesh_add_tube(&builder, vector(0, 0.2 * side, 1.43), 0.058, elbow_m, 0.048, 6);
        mesh_add_tube(&builder, elbow_m, 0.048, vector(-0.16 * side, 0.28 * side, 0.84), 0.035, 6);
    }
    mesh_add_ellipsoid(&builder, vector(0, 0, 1.18), vector(0.13, 0.2, 0.36), 8);
    mesh_add_ellipsoid(&builder, vector(0, 0, 1.4), vector(0.11, 0.24, 0.11), 8);
    builder.material = matte(0.32, 0.22, 0.17);
    mesh_add_ellipsoid(&builder, vector(0, 0, 1.65), vector(0.1, 0.085, 0.12), 8);
}
