/* Places each <signal> in the world. Its own s and t say where it applies. It stands there too,
 * unless a <positionRoad> or a <positionInertial> puts it elsewhere. It is then kept with the road
 * that it stands by. */
#include "formats/opendrive/object_kinds.h"
#include "formats/opendrive/reader.h"
#include "world/roads/road_index.h"

/* For files that give no size: a common sign, and a traffic light with three lamps. */
#define SIGN_SIZE_M 0.6
#define LIGHT_WIDTH_M 0.3
#define LIGHT_HEIGHT_M 0.9

static bool read_size(Reader *reader, const XmlElement *element, RoadSignal *signal)
{
    if (!read_optional(reader, element, "width", MAX_SIZE_M, &signal->width_m) ||
        !read_optional(reader, element, "height", MAX_SIZE_M, &signal->height_m)) {
        return false;
    }
    bool is_light = signal->kind == SIGNAL_TRAFFIC_LIGHT;
    double side_m = fmax(signal->width_m, signal->height_m);
    side_m = side_m > 0 ? side_m : SIGN_SIZE_M;
    if (signal->width_m <= 0) {
        signal->width_m = is_light ? LIGHT_WIDTH_M : side_m;
    }
    if (signal->height_m <= 0) {
        signal->height_m = is_light ? LIGHT_HEIGHT_M : side_m;
    }
    return true;
}

typedef struct SignalJob {
    Reader *reader;
    RoadIndex *index; /* of all roads; built when the first signal needs it */
    const XmlElement *element;
    RoadSignal signal;
    Attitude attitude;
} SignalJob;

/* An angle that `position` does not give stays as it is. */
static bool read_tilt(SignalJob *job, const XmlElement *position)
{
    return read_optional(job->reader, position, "pitch", MAX_ANGLE_RAD, &job->attitude.pitch_rad) &&
           read_optional(job->reader, position, "roll", MAX_ANGLE_RAD, &job->attitude.roll_rad);
}

static bool add_signal(SignalJob *job, const Roadway *road, Vec3d origin_m)
{
    RoadSignal *signal = &job->signal;
    signal->axes = world_pose_from(origin_m, job->attitude);
    signal->above_road_m = origin_m.z - road_point(road, signal->s_m, signal->t_m).z;
    Roadway *roads = job->reader->network->roads.items;
    return READER_PUSH(job->reader, roads[road - roads].signals, *signal);
}

/* `position` is the <signal> itself, or its <positionRoad>. */
static bool place_by_road(SignalJob *job, const Roadway *road, const XmlElement *position)
{
    Reader *reader = job->reader;
    RoadSignal *signal = &job->signal;
    double z_offset_m = 0;
    if (!read_number(reader, position, "s", MAX_ROAD_LENGTH_M, &signal->s_m) ||
        !read_number(reader, position, "t", MAX_SIZE_M, &signal->t_m) ||
        !read_optional(reader, position, "zOffset", MAX_SIZE_M, &z_offset_m) ||
        !read_optional(reader, position, "hOffset", MAX_ANGLE_RAD, &job->attitude.heading_rad) ||
        !read_tilt(job, position)) {
        return false;
    }
    if (!is_along_road(reader, road, position, signal->s_m)) {
        return true;
    }
    RoadCut cut = road_cut(road, signal->s_m);
    bool faces_growing_s = span_is(attribute_text(job->element, "orientation"), "-");
    job->attitude.heading_rad += cut.heading_rad + (faces_growing_s ? 0 : PI);
    return add_signal(job, road,
                      vec3d_along(cut_base_point(&cut, signal->t_m), WORLD_UP, z_offset_m));
}

static bool place_by_named_road(SignalJob *job, const XmlElement *position)
{
    Reader *reader = job->reader;
    const char *id = xml_attribute(position, "roadId");
    const Roadway *road = id ? network_find_road(reader->network, id) : reader->road;
    if (road) {
        return place_by_road(job, road, position);
    }
    leave_out(&reader->left_out, OMIT_BROKEN_LINK, position);
    return !xml_attribute(job->element, "s") || place_by_road(job, reader->road, job->element);
}

/* Sets the signal's s and t on the nearest road, and returns that road. */
static const Roadway *find_road_beside(SignalJob *job, Vec3d origin_m)
{
    RoadHit hit;
    if (!road_index_surface(job->index, origin_m, &hit) &&
        !road_index_nearest(job->index, origin_m.x, origin_m.y, 4 * MAX_COORDINATE_M, &hit)) {
        return job->reader->road;
    }
    Vec3d left = road_cut(hit.road, hit.s_m).axes.left;
    Vec3d away_m = {origin_m.x - hit.point_m.x, origin_m.y - hit.point_m.y, 0};
    job->signal.s_m = hit.s_m;
    job->signal.t_m = hit.t_m + copysign(fmin(hit.distance_m, MAX_SIZE_M), vec3d_dot(away_m, left));
    return hit.road;
}

static bool place_in_world(SignalJob *job, const XmlElement *position)
{
    Reader *reader = job->reader;
    Vec3d origin_m = {0};
    return read_number(reader, position, "x", MAX_COORDINATE_M, &origin_m.x) &&
           read_number(reader, position, "y", MAX_COORDINATE_M, &origin_m.y) &&
           read_number(reader, position, "z", MAX_HEIGHT_M, &origin_m.z) &&
           read_number(reader, position, "hdg", MAX_ANGLE_RAD, &job->attitude.heading_rad) &&
           read_tilt(job, position) &&
           (job->index->network || road_index_build(job->index, reader->network, reader->error)) &&
           add_signal(job, find_road_beside(job, origin_m), origin_m);
}

static bool read_signal(Reader *reader, RoadIndex *index, const XmlElement *element)
{
    SignalJob job = {reader, index, element};
    if (!signal_kind_of(element, &job.signal.kind)) {
        leave_out(&reader->left_out, OMIT_FLAT_OBJECT, element);
        return true;
    }
    if (!count_record(reader, element) || !read_size(reader, element, &job.signal) ||
        !read_tilt(&job, element)) {
        return false;
    }
    const XmlElement *inertial = xml_child(element, "positionInertial");
    if (inertial) {
        return place_in_world(&job, inertial);
    }
    const XmlElement *on_road = xml_child(element, "positionRoad");
    return on_road ? place_by_named_road(&job, on_road)
                   : place_by_road(&job, reader->road, element);
}

bool read_signals(Reader *reader)
{
    RoadIndex index = {0};
    bool ok = true;
    reader->road = reader->network->roads.items;
    XML_FOR_EACH (road, reader->document->root, "road") {
        XML_FOR_EACH (signal, xml_child(road, "signals"), "signal") {
            ok = ok && read_signal(reader, &index, signal);
        }
        reader->road++;
    }
    road_index_free(&index);
    return ok;
}
