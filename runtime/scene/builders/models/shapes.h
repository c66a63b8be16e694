/* Helpers that the models share. */
#ifndef LID_SHAPES_H
#define LID_SHAPES_H

#include "scene/builders/base/site.h"

static inline Material sheeting(double red, double green, double blue)
{
    return (Material){vector(red, green, blue), FINISH_SHEETING};
}

/* Plausible reflectances, not measurements. */
#define GLASS matte(0.012, 0.015, 0.018)
#define BLACK_TRIM matte(0.02, 0.02, 0.02)
#define STEEL matte(0.3, 0.31, 0.32)

/* How many pieces a length needs, for each to cast a straight shadow. See PART_PROPS. */
int shadow_pieces(double length_m);

typedef struct WallEdge {
    vec3s foot_m, top_m;
} WallEdge;

/* A face between two edges, cut into such pieces. Seen from its front, `from` is left. */
void shape_add_wall(const MeshBuilder *builder, WallEdge from, WallEdge to);

/* A box whose sides are such walls. */
void shape_add_block(const MeshBuilder *builder, vec3s low_m, vec3s high_m);

/* An upright tube on the z axis, cut likewise. */
void shape_add_pole(const MeshBuilder *builder, double bottom_m, double top_m, double radius_m);

/* With its axle along y. It stands on z = 0. */
void shape_add_wheel(MeshBuilder builder, double x_m, double y_m, double radius_m, double width_m);

/* Scales the model along its axes. */
void model_stretch(Model *model, vec3s factors);

#endif
