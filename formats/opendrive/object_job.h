/* What the reading of an <object> shares with the reading of its shape. */
#ifndef LID_OBJECT_JOB_H
#define LID_OBJECT_JOB_H

#include "formats/opendrive/object_kinds.h"
#include "formats/opendrive/reader.h"

#define FLAT_HEIGHT_M 0.02

/* One copy of an object, in road coordinates. A size of 0 is one that the file does not give. */
typedef struct Placing {
    double s_m, t_m, z_offset_m;
    double length_m, width_m, height_m, radius_m;
    /* A repeat that is detached from the road moves and turns its copies by this much. */
    Vec3d shift_m;
    double turn_rad;
} Placing;

typedef struct ObjectJob {
    Reader *reader;
    const XmlElement *element;
    const ObjectType *type;
    Placing written;
    Attitude attitude;      /* the heading is against the road's */
    bool is_square_to_road; /* then the road gives the pitch and the roll */
} ObjectJob;

static inline double size_or(double given_m, double otherwise_m)
{
    return given_m > 0 ? given_m : otherwise_m;
}

/* At the copy's foot. */
WorldPose placing_axes(const ObjectJob *job, Placing at);

/* Adds an object with no corners to the road. NULL on failure. */
RoadObject *add_object(const ObjectJob *job, Placing at, ObjectShape shape);

/* Adds one copy: its skeleton, or else its outlines, or else a cylinder or a box. */
bool add_copy(const ObjectJob *job, Placing at);

/* Whether a skeleton or an outline says more than the bounding box does. */
bool has_own_shape(const ObjectJob *job);

#endif
