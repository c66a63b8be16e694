/* A generic hatchback, lofted through a row of cross-sections. */
#include "base/maths.h"
#include "scene/builders/models/vehicles.h"

#define LENGTH_M 4.3

typedef enum Glazing {
    NO_GLASS,
    SIDE_GLASS,
    SCREEN
} Glazing;

/* One half of a cross-section: the floor, the widest point, the waist below the windows, and the
 * roof. */
typedef struct Section {
    double x_m;
    double floor_z_m, half_width_m, waist_z_m;
    double roof_z_m, roof_half_width_m;
    Glazing glazing; /* between this section and the next */
} Section;

static const Section sections[] = {
    {0.0, 0.26, 0.80, 0.72, 0.75, 0.62, NO_GLASS},
    {-0.3, 0.2, 0.88, 0.80, 0.85, 0.66, NO_GLASS},
    {-1.15, 0.2, 0.90, 0.94, 0.99, 0.76, SCREEN},
    {-1.9, 0.2, 0.90, 0.96, 1.42, 0.60, SIDE_GLASS},
    {-2.55, 0.2, 0.90, 0.97, 1.47, 0.61, NO_GLASS},
    {-2.66, 0.2, 0.90, 0.97, 1.47, 0.61, SIDE_GLASS},
    {-3.45, 0.2, 0.90, 1.0, 1.44, 0.59, NO_GLASS},
    {-3.7, 0.22, 0.89, 1.01, 1.41, 0.57, SCREEN},
    {-4.18, 0.26, 0.87, 1.0, 1.04, 0.70, NO_GLASS},
    {-LENGTH_M, 0.32, 0.82, 0.94, 0.97, 0.66, NO_GLASS},
};

enum {
    OUTLINE_POINTS = 5
};

static vec3s outline_point(const Section *section, int point, int side)
{
    const double y_m[OUTLINE_POINTS] = {section->half_width_m - 0.06, section->half_width_m,
                                        section->half_width_m - 0.05, section->roof_half_width_m,
                                        0};
    const double z_m[OUTLINE_POINTS] = {section->floor_z_m, 0.55, section->waist_z_m,
                                        section->roof_z_m, section->roof_z_m + 0.03};
    return vector(section->x_m, side * y_m[point], z_m[point]);
}

static void add_skin(MeshBuilder builder, Material paint, int side)
{
    const Section *last = &sections[COUNT_OF(sections) - 1];
    for (int point = 0; point + 1 < OUTLINE_POINTS; point++) {
        for (const Section *section = sections; section < last; section++) {
            bool is_glass = (point == 2 && section->glazing != NO_GLASS) ||
                            (point == 3 && section->glazing == SCREEN);
            builder.material = is_glass ? GLASS : paint;
            mesh_add_quad(&builder, outline_point(section, point, side),
                          outline_point(section + 1, point, side),
                          outline_point(section + 1, point + 1, side),
                          outline_point(section, point + 1, side));
        }
        builder.material = paint;
        for (const Section *end = sections; end <= last; end += last - sections) {
            mesh_add_triangle(&builder, vector(end->x_m, 0, end->floor_z_m),
                              outline_point(end, point, side), outline_point(end, point + 1, side));
        }
    }
}

static void add_trim(MeshBuilder builder)
{
    builder.material = matte(0.015, 0.015, 0.015);
    mesh_add_box(&builder, vector(-0.1, -0.45, 0.56), vector(0.03, 0.45, 0.69));
    mesh_add_box(&builder, vector(-0.1, -0.72, 0.22), vector(0.03, 0.72, 0.36));
    mesh_add_box(&builder, vector(-LENGTH_M - 0.03, -0.8, 0.26),
                 vector(-LENGTH_M + 0.1, 0.8, 0.46));
    builder.material = sheeting(0.15, 0.15, 0.15);
    mesh_add_box(&builder, vector(0, -0.26, 0.39), vector(0.04, 0.26, 0.5));
    mesh_add_box(&builder, vector(-LENGTH_M - 0.04, -0.26, 0.56), vector(-LENGTH_M, 0.26, 0.67));
}

void car_add_body(MeshBuilder builder, Material paint)
{
    for (int side = -1; side <= 1; side += 2) {
        add_skin(builder, paint, side);
        shape_add_wheel(builder, -0.85, side * 0.785, 0.33, 0.25);
        shape_add_wheel(builder, -3.5, side * 0.785, 0.33, 0.25);
    }
    add_trim(builder);
}
