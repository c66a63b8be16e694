/* Places each <object> in the world, with its repeats. Objects stand upright, whatever the road's
 * slope, unless their own pitch, roll or perpToRoad tilts them. */
#include "formats/opendrive/object_job.h"

/* A rail with corners this far apart stays within 3 cm of a bend of 20 m radius. */
#define STRIP_STEP_M 2.0

#define SHORTEST_REPEAT_M 1e-6

typedef struct Repeat {
    Placing start, end;
    double length_m, distance_m;
    double laid_length_m; /* the length, up to the road's end */
    Cubic t;              /* in the distance from the start */
    bool is_detached;     /* it runs in a straight line from its start to its end */
} Repeat;

static Placing attached_placing(const Repeat *repeat, double along_m)
{
    const Placing *a = &repeat->start;
    const Placing *b = &repeat->end;
    double share = repeat->length_m > 0 ? fmin(along_m / repeat->length_m, 1) : 0;
    return (Placing){a->s_m + along_m,
                     cubic_value(&repeat->t, along_m),
                     mix(a->z_offset_m, b->z_offset_m, share),
                     mix(a->length_m, b->length_m, share),
                     mix(a->width_m, b->width_m, share),
                     mix(a->height_m, b->height_m, share),
                     mix(a->radius_m, b->radius_m, share)};
}

static Vec3d attached_foot(const ObjectJob *job, const Repeat *repeat, double along_m)
{
    return placing_axes(job, attached_placing(repeat, along_m)).origin_m;
}

static Placing placing_along(const ObjectJob *job, const Repeat *repeat, double along_m)
{
    Placing at = attached_placing(repeat, along_m);
    if (repeat->is_detached) {
        Vec3d start_m = attached_foot(job, repeat, 0);
        Vec3d end_m = attached_foot(job, repeat, repeat->laid_length_m);
        at.shift_m = vec3d_sub(vec3d_mix(start_m, end_m, along_m / repeat->laid_length_m),
                               attached_foot(job, repeat, along_m));
        at.turn_rad = atan2(end_m.y - start_m.y, end_m.x - start_m.x) -
                      road_cut(job->reader->road, at.s_m).heading_rad;
    }
    return at;
}

static bool add_strip(const ObjectJob *job, const Repeat *repeat)
{
    RoadObject *object = add_object(job, repeat->start, SHAPE_STRIP);
    if (!object) {
        return false;
    }
    size_t steps = (size_t)ceil(repeat->laid_length_m / STRIP_STEP_M);
    for (size_t i = 0; i <= steps; i++) {
        Placing at = placing_along(job, repeat, repeat->laid_length_m * (double)i / (double)steps);
        WorldPose axes = placing_axes(job, at);
        ObjectCorner corner = {axes.origin_m, axes.up, size_or(at.height_m, object->height_m),
                               size_or(at.width_m, object->width_m)};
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

/* Since OpenDRIVE 1.9, t may follow a cubic in place of a straight line to tEnd. */
static bool read_sideways_course(Reader *reader, const XmlElement *element, Repeat *repeat)
{
    Cubic *t = &repeat->t;
    *t = (Cubic){.a = repeat->start.t_m};
    if (!read_optional(reader, element, "bT", MAX_SIZE_M, &t->b) ||
        !read_optional(reader, element, "cT", MAX_SIZE_M, &t->c) ||
        !read_optional(reader, element, "dT", MAX_SIZE_M, &t->d)) {
        return false;
    }
    if (t->b == 0 && t->c == 0 && t->d == 0 && repeat->length_m > SHORTEST_REPEAT_M) {
        t->b = (repeat->end.t_m - t->a) / repeat->length_m;
    }
    return check_cubic(reader, &(Record){element, 0, repeat->length_m}, t, MAX_SIZE_M + 1);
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
              READ_RANGE(reader, element, "radius", repeat, radius_m) &&
              read_sideways_course(reader, element, repeat);
    repeat->laid_length_m = fmin(repeat->length_m, reader->road->length_m - repeat->start.s_m);
    repeat->is_detached = attribute_is_true(element, "detachFromReferenceLine");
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
    if (!is_along_road(job->reader, job->reader->road, element, repeat.start.s_m)) {
        return true;
    }
    if (repeat.laid_length_m <= SHORTEST_REPEAT_M) {
        return add_copy(job, repeat.start);
    }
    if (repeat.distance_m == 0) {
        return add_strip(job, &repeat);
    }
    for (size_t i = 0; (double)i * repeat.distance_m <= repeat.laid_length_m + 1e-6; i++) {
        if (!count_record(job->reader, element) ||
            !add_copy(job, placing_along(job, &repeat, (double)i * repeat.distance_m))) {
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
    job->is_square_to_road = attribute_is_true(element, "perpToRoad");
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
           job->written.height_m <= FLAT_HEIGHT_M && !has_own_shape(job) &&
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
    return xml_child(element, "repeat") ||
           !is_along_road(reader, reader->road, element, job.written.s_m) ||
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
