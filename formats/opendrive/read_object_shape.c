/* The shape of one copy of an object: <skeleton>, <outline>, or its bounding box. */
#include "formats/opendrive/object_job.h"

/* Chosen by eye. A gantry's block that is lower or shorter than this is its beam or a leg. */
#define SMALLEST_PORTAL_M 3.0
#define PORTAL_TUBE_M 0.4
#define USUAL_TUBE_M 0.2

/* A corner in road coordinates moves with the copy that it belongs to. */
static bool read_road_corner(const ObjectJob *job, const XmlElement *element, Placing copy,
                             ObjectCorner *corner)
{
    Placing at = {.shift_m = copy.shift_m};
    if (!read_number(job->reader, element, "s", MAX_ROAD_LENGTH_M, &at.s_m) ||
        !read_number(job->reader, element, "t", MAX_SIZE_M, &at.t_m) ||
        !read_optional(job->reader, element, "dz", MAX_SIZE_M, &at.z_offset_m)) {
        return false;
    }
    at.s_m += copy.s_m - job->written.s_m;
    at.t_m += copy.t_m - job->written.t_m;
    WorldPose axes = placing_axes(job, at);
    corner->foot_m = axes.origin_m;
    corner->up = job->is_square_to_road ? axes.up : WORLD_UP;
    return true;
}

static bool read_local_corner(const ObjectJob *job, const XmlElement *element,
                              const WorldPose *axes, ObjectCorner *corner)
{
    Vec3d local_m = {0};
    bool ok = read_number(job->reader, element, "u", MAX_SIZE_M, &local_m.x) &&
              read_number(job->reader, element, "v", MAX_SIZE_M, &local_m.y) &&
              read_optional(job->reader, element, "z", MAX_SIZE_M, &local_m.z);
    corner->foot_m = world_pose_point(axes, local_m);
    corner->up = axes->up;
    return ok;
}

/* A corner of an outline, or a vertex of a skeleton. */
static bool read_corner(const ObjectJob *job, const XmlElement *element, Placing copy,
                        const RoadObject *object, ObjectCorner *corner)
{
    bool is_local = span_is_one_of(span_of(element->name), "cornerlocal vertexlocal");
    return count_record(job->reader, element) &&
           (is_local ? read_local_corner(job, element, &object->axes, corner)
                     : read_road_corner(job, element, copy, corner));
}

static bool is_same_place(const ObjectCorner *a, const ObjectCorner *b)
{
    return hypot(a->foot_m.x - b->foot_m.x, a->foot_m.y - b->foot_m.y) < 1e-6;
}

static bool read_corners(const ObjectJob *job, const XmlElement *outline, Placing copy,
                         RoadObject *object)
{
    for (const XmlElement *child = outline->first_child; child; child = child->next) {
        if (!span_is_one_of(span_of(child->name), "cornerlocal cornerroad")) {
            continue;
        }
        ObjectCorner corner = {.width_m = fmin(job->type->width_m, 0.2)};
        if (!read_corner(job, child, copy, object, &corner) ||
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

/* Where a gantry's two legs stand. */
typedef struct Portal {
    Vec3d feet_m[2];
} Portal;

static bool is_portal(const RoadObject *object, Portal portal)
{
    return object->kind == OBJECT_GANTRY && object->height_m >= SMALLEST_PORTAL_M &&
           vec3d_distance(portal.feet_m[0], portal.feet_m[1]) >= SMALLEST_PORTAL_M;
}

/* A gantry's box or outline encloses the traffic that passes under it, so a beam on two legs takes
 * its place. A leg that would stand in a driving lane is left off, which makes a cantilever. */
static bool make_portal(const ObjectJob *job, RoadObject *object, Portal portal)
{
    RoadCut cut = road_cut(job->reader->road, object->s_m);
    Vec3d up = object->axes.up;
    object->shape = SHAPE_TUBE;
    object->corners.count = 0;
    if (!LIST_RESERVE(object->corners, 4)) {
        return lid_fail_memory(job->reader->error);
    }
    for (size_t i = 0; i < 4; i++) {
        Vec3d foot_m = portal.feet_m[i / 2];
        bool is_top = i == 1 || i == 2;
        if (is_top || !cut_is_driven_at(&cut, world_pose_local_point(&cut.axes, foot_m).y)) {
            double above_m = is_top ? object->height_m - PORTAL_TUBE_M / 2 : 0;
            object->corners.items[object->corners.count++] =
                (ObjectCorner){vec3d_along(foot_m, up, above_m), up, .width_m = PORTAL_TUBE_M};
        }
    }
    return true;
}

static Portal portal_of_box(const RoadObject *object)
{
    const WorldPose *axes = &object->axes;
    Vec3d along = object->length_m > object->width_m ? axes->forward : axes->left;
    double reach_m = (fmax(object->length_m, object->width_m) - PORTAL_TUBE_M) / 2;
    return (Portal){{vec3d_along(axes->origin_m, along, -reach_m),
                     vec3d_along(axes->origin_m, along, reach_m)}};
}

static Vec3d farthest_corner(const RoadObject *object, Vec3d from_m)
{
    Vec3d farthest_m = from_m;
    for (size_t i = 0; i < object->corners.count; i++) {
        Vec3d foot_m = object->corners.items[i].foot_m;
        if (vec3d_distance(foot_m, from_m) > vec3d_distance(farthest_m, from_m)) {
            farthest_m = foot_m;
        }
    }
    return farthest_m;
}

static Portal portal_of_outline(const RoadObject *object)
{
    Vec3d end_m = farthest_corner(object, object->corners.items[0].foot_m);
    return (Portal){{end_m, farthest_corner(object, end_m)}};
}

static bool add_outline(const ObjectJob *job, Placing at, const XmlElement *outline)
{
    if (xml_child(outline, "curveLocal")) {
        leave_out(&job->reader->left_out, OMIT_CURVED_OUTLINE, outline);
        return true;
    }
    RoadObject *object = add_object(job, at, SHAPE_OUTLINE);
    if (!object || !read_corners(job, outline, at, object)) {
        return false;
    }
    ObjectCorner *corners = object->corners.items;
    if (object->corners.count < 2 || !settle_height(object, at.height_m)) {
        leave_out(&job->reader->left_out, OMIT_FLAT_OBJECT, outline);
        free(corners);
        job->reader->road->objects.count--;
        return true;
    }
    Portal portal = portal_of_outline(object);
    if (is_portal(object, portal)) {
        return make_portal(job, object, portal);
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

static bool is_vertex(const XmlElement *element)
{
    return span_is_one_of(span_of(element->name), "vertexlocal vertexroad");
}

/* A beam with a width and a length is taken for a round one as thick as the larger. */
static bool read_diameter(Reader *reader, const XmlElement *vertex, double *diameter_m)
{
    double radius_m = NAN;
    double width_m = NAN;
    double length_m = NAN;
    bool ok = read_optional(reader, vertex, "radius", MAX_SIZE_M, &radius_m) &&
              read_optional(reader, vertex, "width", MAX_SIZE_M, &width_m) &&
              read_optional(reader, vertex, "length", MAX_SIZE_M, &length_m);
    double given_m = fmax(2 * radius_m, fmax(width_m, length_m));
    *diameter_m = given_m >= 0 ? given_m : *diameter_m;
    return ok;
}

static bool add_polyline(const ObjectJob *job, Placing at, const XmlElement *polyline)
{
    RoadObject *object = add_object(job, at, SHAPE_TUBE);
    if (!object) {
        return false;
    }
    ObjectCorner corner = {.width_m = USUAL_TUBE_M};
    for (const XmlElement *child = polyline->first_child; child; child = child->next) {
        if (is_vertex(child) && !(read_corner(job, child, at, object, &corner) &&
                                  read_diameter(job->reader, child, &corner.width_m) &&
                                  READER_PUSH(job->reader, object->corners, corner))) {
            return false;
        }
    }
    return object->corners.count >= 2 ||
           reader_fail(job->reader, polyline,
                       "a <polyline> needs at least two <vertexLocal> or <vertexRoad>");
}

/* Plants and guide posts keep our own models, which have leaves and reflectors. */
static const XmlElement *first_polyline(const ObjectJob *job)
{
    ObjectKind kind = job->type->kind;
    bool has_model = kind == OBJECT_TREE || kind == OBJECT_BUSH || kind == OBJECT_GUIDE_POST;
    return has_model ? NULL : xml_child(xml_child(job->element, "skeleton"), "polyline");
}

bool has_own_shape(const ObjectJob *job)
{
    return first_polyline(job) || first_outline(job->element);
}

static bool add_bounding_shape(const ObjectJob *job, Placing at)
{
    bool is_round = at.radius_m > 0 && !(at.length_m > 0 && at.width_m > 0);
    if (is_round) {
        at.length_m = at.width_m = 0;
    }
    RoadObject *object = add_object(job, at, is_round ? SHAPE_CYLINDER : SHAPE_BOX);
    if (!object) {
        return false;
    }
    Portal portal = portal_of_box(object);
    return !is_portal(object, portal) || make_portal(job, object, portal);
}

bool add_copy(const ObjectJob *job, Placing at)
{
    const XmlElement *skeleton = first_polyline(job);
    for (const XmlElement *polyline = skeleton; polyline; polyline = xml_next(polyline)) {
        if (!add_polyline(job, at, polyline)) {
            return false;
        }
    }
    const XmlElement *first = skeleton ? NULL : first_outline(job->element);
    for (const XmlElement *outline = first; outline; outline = xml_next(outline)) {
        bool is_hole = span_is_one_of(attribute_text(outline, "outer"), "false 0");
        if (!is_hole && !add_outline(job, at, outline)) {
            return false;
        }
    }
    return has_own_shape(job) || add_bounding_shape(job, at);
}
