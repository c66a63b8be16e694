/* Places each <object> in the world, with its repeats and outlines. Objects stand upright, whatever
 * the road's slope, unless their own pitch or roll tilts them. */
#include "formats/opendrive/object_kinds.h"
#include "formats/opendrive/reader.h"

/* A rail with corners this far apart stays within 3 cm of a bend of 20 m radius. */
#define STRIP_STEP_M 2.0

#define FLAT_HEIGHT_M 0.02
#define LOWEST_TREE_M 4.0 /* taller "vegetation" is a tree */

/* One copy of an object, in road coordinates. A size of 0 is one that the file does not give. */
typedef struct Placing {
    double s_m, t_m, z_offset_m;
    double length_m, width_m, height_m, radius_m;
} Placing;

typedef struct ObjectJob {
    Reader *reader;
    const XmlElement *element;
    const ObjectType *type;
    Placing written;
    Attitude attitude; /* the heading is against the road's */
} ObjectJob;

static double size_or(double given_m, double otherwise_m)
{
    return given_m > 0 ? given_m : otherwise_m;
}

static RoadObject *add_object(const ObjectJob *job, Placing at, ObjectShape shape)
{
    Reader *reader = job->reader;
    Roadway *road = reader->road;
    if (++reader->object_count > MAX_OBJECTS) {
        (void)reader_fail_limit(reader, job->element,
                                "past the limit of %d objects, repeats included", MAX_OBJECTS);
        return NULL;
    }
    RoadCut cut = road_cut(road, at.s_m);
    Vec3d foot_m = cut_point(&cut, at.t_m);
    foot_m.z += at.z_offset_m;
    Attitude attitude = job->attitude;
    attitude.heading_rad += cut.heading_rad;
    RoadObject object = {job->type->kind,
                         shape,
                         at.s_m,
                         at.t_m,
                         world_pose_from(foot_m, attitude),
                         size_or(at.length_m, size_or(2 * at.radius_m, job->type->length_m)),
                         size_or(at.width_m, size_or(2 * at.radius_m, job->type->width_m)),
                         size_or(at.height_m, job->type->height_m)};
    if (object.kind == OBJECT_BUSH && object.height_m > LOWEST_TREE_M && shape != SHAPE_STRIP) {
        object.kind = OBJECT_TREE;
    }
    return READER_PUSH(reader, road->objects, object)
               ? &road->objects.items[road->objects.count - 1]
               : NULL;
}

/* A corner in road coordinates moves with the copy that it belongs to. */
static bool read_road_corner(const ObjectJob *job, const XmlElement *element,
                             const RoadObject *object, Vec3d *foot_m)
{
    double s_m = 0;
    double t_m = 0;
    double above_m = 0;
    if (!read_number(job->reader, element, "s", MAX_ROAD_LENGTH_M, &s_m) ||
        !read_number(job->reader, element, "t", MAX_SIZE_M, &t_m) ||
        !read_optional(job->reader, element, "dz", MAX_SIZE_M, &above_m)) {
        return false;
    }
    *foot_m = road_point(job->reader->road, s_m + object->s_m - job->written.s_m,
                         t_m + object->t_m - job->written.t_m);
    foot_m->z += above_m;
    return true;
}

static bool read_local_corner(const ObjectJob *job, const XmlElement *element,
                              const RoadObject *object, Vec3d *foot_m)
{
    Vec3d local_m = {0};
    bool ok = read_number(job->reader, element, "u", MAX_SIZE_M, &local_m.x) &&
              read_number(job->reader, element, "v", MAX_SIZE_M, &local_m.y) &&
              read_optional(job->reader, element, "z", MAX_SIZE_M, &local_m.z);
    *foot_m = world_pose_point(&object->axes, local_m);
    return ok;
}

static bool is_same_place(const ObjectCorner *a, const ObjectCorner *b)
{
    return hypot(a->foot_m.x - b->foot_m.x, a->foot_m.y - b->foot_m.y) < 1e-6;
}

static bool read_corners(const ObjectJob *job, const XmlElement *outline, RoadObject *object)
{
    for (const XmlElement *child = outline->first_child; child; child = child->next) {
        bool is_local = strcmp(child->name, "cornerLocal") == 0;
        if (!is_local && strcmp(child->name, "cornerRoad") != 0) {
            continue;
        }
        ObjectCorner corner = {.width_m = fmin(job->type->width_m, 0.2)};
        if (!count_record(job->reader, child) ||
            !(is_local ? read_local_corner : read_road_corner)(job, child, object,
                                                               &corner.foot_m) ||
            !read_optional(job->reader, child, "height", MAX_SIZE_M, &corner.height_m)) {
            return false;
        }
        size_t count = object->corners.count;
        if ((count == 0 || !is_same_place(&corner, &object->corners.items[count - 1])) &&
            !READER_PUSH(job->reader, object->corners, corner)) {
            return false;
        }
    }
    return true;
}

/* By the sign of the shoelace formula. */
static void turn_counter_clockwise(ObjectCorner *corners, size_t count)
{
    double area = 0;
    for (size_t i = 2; i < count; i++) {
        area += vec3d_cross(vec3d_sub(corners[i - 1].foot_m, corners[0].foot_m),
                            vec3d_sub(corners[i].foot_m, corners[0].foot_m))
                    .z;
    }
    for (size_t i = 0; area < 0 && i < count / 2; i++) {
        ObjectCorner swapped = corners[i];
        corners[i] = corners[count - 1 - i];
        corners[count - 1 - i] = swapped;
    }
}

/* Corners with no height take the object's. False if the outline is flat even so. */
static bool settle_height(RoadObject *object, double written_m)
{
    object->height_m = 0;
    for (size_t i = 0; i < object->corners.count; i++) {
        object->height_m = fmax(object->height_m, object->corners.items[i].height_m);
    }
    for (size_t i = 0; i < object->corners.count; i++) {
        ObjectCorner *corner = &object->corners.items[i];
        corner->height_m = fmax(object->height_m > 0 ? corner->height_m : written_m, 0);
    }
    object->height_m = size_or(object->height_m, written_m);
    return object->height_m > FLAT_HEIGHT_M;
}

static bool add_outline(const ObjectJob *job, Placing at, const XmlElement *outline)
{
    RoadObject *object = add_object(job, at, SHAPE_OUTLINE);
    if (!object || !read_corners(job, outline, object)) {
        return false;
    }
    ObjectCorner *corners = object->corners.items;
    if (object->corners.count < 2 || !settle_height(object, at.height_m)) {
        leave_out(&job->reader->left_out, OMIT_FLAT_OBJECT, outline);
        free(corners);
        job->reader->road->objects.count--;
        return true;
    }
    bool is_open = span_is_one_of(attribute_text(outline, "closed"), "false 0");
    if (!is_open && is_same_place(&corners[0], &corners[object->corners.count - 1])) {
        object->corners.count--;
    }
    if (is_open || object->corners.count < 3) {
        object->shape = SHAPE_STRIP;
    } else {
        turn_counter_clockwise(corners, object->corners.count);
    }
    return true;
}

/* OpenDRIVE 1.4 has one <outline>, and later versions a list of them. */
static const XmlElement *first_outline(const XmlElement *object)
{
    const XmlElement *listed = xml_child(xml_child(object, "outlines"), "outline");
    return listed ? listed : xml_child(object, "outline");
}

static bool add_copy(const ObjectJob *job, Placing at)
{
    const XmlElement *first = first_outline(job->element);
    for (const XmlElement *outline = first; outline; outline = xml_next(outline)) {
        bool is_hole = span_is_one_of(attribute_text(outline, "outer"), "false 0");
        if (!is_hole && !add_outline(job, at, outline)) {
            return false;
        }
    }
    bool is_round = at.radius_m > 0 && !(at.length_m > 0 && at.width_m > 0);
    if (is_round) {
        at.length_m = at.width_m = 0;
    }
    return first || add_object(job, at, is_round ? SHAPE_CYLINDER : SHAPE_BOX);
}

typedef struct Repeat {
    Placing start, end;
    double length_m, distance_m;
} Repeat;

static Placing placing_along(const Repeat *repeat, double along_m)
{
    const Placing *a = &repeat->start;
    const Placing *b = &repeat->end;
    double share = repeat->length_m > 0 ? fmin(along_m / repeat->length_m, 1) : 0;
    return (Placing){a->s_m + along_m,
                     mix(a->t_m, b->t_m, share),
                     mix(a->z_offset_m, b->z_offset_m, share),
                     mix(a->length_m, b->length_m, share),
                     mix(a->width_m, b->width_m, share),
                     mix(a->height_m, b->height_m, share),
                     mix(a->radius_m, b->radius_m, share)};
}

static bool add_strip(const ObjectJob *job, const Repeat *repeat, double length_m)
{
    RoadObject *object = add_object(job, repeat->start, SHAPE_STRIP);
    if (!object) {
        return false;
    }
    size_t steps = (size_t)ceil(length_m / STRIP_STEP_M);
    for (size_t i = 0; i <= steps; i++) {
        Placing at = placing_along(repeat, length_m * (double)i / (double)steps);
        ObjectCorner corner = {road_point(job->reader->road, at.s_m, at.t_m),
                               size_or(at.height_m, object->height_m),
                               size_or(at.width_m, object->width_m)};
        corner.foot_m.z += at.z_offset_m;
        if (!count_record(job->reader, job->element) ||
            !READER_PUSH(job->reader, object->corners, corner)) {
            return false;
        }
    }
    return true;
}

/* Reads the attributes NAMEStart and NAMEEnd. With no end, the value stays as it starts. */
#define READ_RANGE(reader, element, name, repeat, field)                                           \
    read_range(reader, element, name "Start", name "End", &(repeat)->start.field,                  \
               &(repeat)->end.field)

static bool read_range(Reader *reader, const XmlElement *element, const char *start_name,
                       const char *end_name, double *start, double *end)
{
    bool ok = read_optional(reader, element, start_name, MAX_SIZE_M, start);
    *end = *start;
    return ok && read_optional(reader, element, end_name, MAX_SIZE_M, end);
}

static bool read_repeat(const ObjectJob *job, const XmlElement *element, Repeat *repeat)
{
    Reader *reader = job->reader;
    *repeat = (Repeat){job->written};
    bool ok = read_optional(reader, element, "s", MAX_ROAD_LENGTH_M, &repeat->start.s_m) &&
              read_length(reader, element, &repeat->length_m) &&
              read_number(reader, element, "distance", MAX_ROAD_LENGTH_M, &repeat->distance_m) &&
              READ_RANGE(reader, element, "t", repeat, t_m) &&
              READ_RANGE(reader, element, "zOffset", repeat, z_offset_m) &&
              READ_RANGE(reader, element, "length", repeat, length_m) &&
              READ_RANGE(reader, element, "width", repeat, width_m) &&
              READ_RANGE(reader, element, "height", repeat, height_m) &&
              READ_RANGE(reader, element, "radius", repeat, radius_m);
    /* Writers put 0 at both ends for a size that does not change. */
    if (repeat->start.width_m == 0 && repeat->end.width_m == 0) {
        repeat->start.width_m = repeat->end.width_m = job->written.width_m;
    }
    if (repeat->start.height_m == 0 && repeat->end.height_m == 0) {
        repeat->start.height_m = repeat->end.height_m = job->written.height_m;
    }
    return ok && (repeat->distance_m >= 0 ||
                  reader_fail(reader, element, "<repeat> has a negative distance, %g",
                              repeat->distance_m));
}

static bool add_repeat(const ObjectJob *job, const XmlElement *element)
{
    Repeat repeat;
    if (!read_repeat(job, element, &repeat)) {
        return false;
    }
    if (!is_along_road(job->reader, element, repeat.start.s_m)) {
        return true;
    }
    double length_m = fmin(repeat.length_m, job->reader->road->length_m - repeat.start.s_m);
    if (length_m <= 0) {
        return add_copy(job, repeat.start);
    }
    if (repeat.distance_m == 0) {
        return add_strip(job, &repeat, length_m);
    }
    for (size_t i = 0; (double)i * repeat.distance_m <= length_m + 1e-6; i++) {
        if (!count_record(job->reader, element) ||
            !add_copy(job, placing_along(&repeat, (double)i * repeat.distance_m))) {
            return false;
        }
    }
    return true;
}

static bool read_placing(ObjectJob *job)
{
    Reader *reader = job->reader;
    const XmlElement *element = job->element;
    Placing *at = &job->written;
    return read_number(reader, element, "s", MAX_ROAD_LENGTH_M, &at->s_m) &&
           read_number(reader, element, "t", MAX_SIZE_M, &at->t_m) &&
           read_optional(reader, element, "zOffset", MAX_SIZE_M, &at->z_offset_m) &&
           read_optional(reader, element, "length", MAX_SIZE_M, &at->length_m) &&
           read_optional(reader, element, "width", MAX_SIZE_M, &at->width_m) &&
           read_optional(reader, element, "height", MAX_SIZE_M, &at->height_m) &&
           read_optional(reader, element, "radius", MAX_SIZE_M, &at->radius_m) &&
           read_optional(reader, element, "hdg", MAX_ANGLE_RAD, &job->attitude.heading_rad) &&
           read_optional(reader, element, "pitch", MAX_ANGLE_RAD, &job->attitude.pitch_rad) &&
           read_optional(reader, element, "roll", MAX_ANGLE_RAD, &job->attitude.roll_rad);
}

/* Arrows and other paint often come as objects of no type, with a height of 0. */
static bool is_flat(const ObjectJob *job)
{
    return job->type->kind == OBJECT_OTHER && attribute_text(job->element, "height").size > 0 &&
           job->written.height_m <= FLAT_HEIGHT_M && !first_outline(job->element) &&
           !xml_child(job->element, "repeat");
}

static bool read_object(Reader *reader, const XmlElement *element)
{
    ObjectJob job = {reader, element, object_type_of(element)};
    if (job.type && !read_placing(&job)) {
        return false;
    }
    if (!job.type || is_flat(&job)) {
        leave_out(&reader->left_out, OMIT_FLAT_OBJECT, element);
        return true;
    }
    XML_FOR_EACH (repeat, element, "repeat") {
        if (!add_repeat(&job, repeat)) {
            return false;
        }
    }
    return xml_child(element, "repeat") || !is_along_road(reader, element, job.written.s_m) ||
           add_copy(&job, job.written);
}

bool read_objects(Reader *reader, const XmlElement *road)
{
    const XmlElement *objects = xml_child(road, "objects");
    leave_out_each(&reader->left_out, OMIT_BRIDGE, objects, "bridge");
    leave_out_each(&reader->left_out, OMIT_TUNNEL, objects, "tunnel");
    XML_FOR_EACH (object, objects, "object") {
        if (!read_object(reader, object)) {
            return false;
        }
    }
    return true;
}
