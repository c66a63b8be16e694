/* Places each <signal> in the world. */
#include "formats/opendrive/object_kinds.h"
#include "formats/opendrive/reader.h"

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

/* A <positionInertial> says where a signal stands, if that is not where it applies. */
static bool read_pose(Reader *reader, const XmlElement *element, RoadSignal *signal)
{
    RoadCut cut = road_cut(reader->road, signal->s_m);
    Vec3d origin_m = cut_point(&cut, signal->t_m);
    double road_z_m = origin_m.z;
    origin_m.z += signal->above_road_m;
    Attitude attitude = {0};
    if (!read_optional(reader, element, "hOffset", MAX_ANGLE_RAD, &attitude.heading_rad) ||
        !read_optional(reader, element, "pitch", MAX_ANGLE_RAD, &attitude.pitch_rad) ||
        !read_optional(reader, element, "roll", MAX_ANGLE_RAD, &attitude.roll_rad)) {
        return false;
    }
    bool faces_growing_s = span_is(attribute_text(element, "orientation"), "-");
    attitude.heading_rad += cut.heading_rad + (faces_growing_s ? 0 : PI);
    const XmlElement *inertial = xml_child(element, "positionInertial");
    bool ok = read_optional(reader, inertial, "x", MAX_COORDINATE_M, &origin_m.x) &&
              read_optional(reader, inertial, "y", MAX_COORDINATE_M, &origin_m.y) &&
              read_optional(reader, inertial, "z", MAX_HEIGHT_M, &origin_m.z) &&
              read_optional(reader, inertial, "hdg", MAX_ANGLE_RAD, &attitude.heading_rad);
    signal->axes = world_pose_from(origin_m, attitude);
    signal->above_road_m = origin_m.z - road_z_m;
    return ok;
}

static bool read_signal(Reader *reader, const XmlElement *element)
{
    RoadSignal signal = {0};
    if (!signal_kind_of(element, &signal.kind)) {
        leave_out(&reader->left_out, OMIT_FLAT_OBJECT, element);
        return true;
    }
    if (!count_record(reader, element) ||
        !read_number(reader, element, "s", MAX_ROAD_LENGTH_M, &signal.s_m) ||
        !read_number(reader, element, "t", MAX_SIZE_M, &signal.t_m) ||
        !read_optional(reader, element, "zOffset", MAX_SIZE_M, &signal.above_road_m)) {
        return false;
    }
    return !is_along_road(reader, element, signal.s_m) ||
           (read_size(reader, element, &signal) && read_pose(reader, element, &signal) &&
            READER_PUSH(reader, reader->road->signals, signal));
}

bool read_signals(Reader *reader, const XmlElement *road)
{
    XML_FOR_EACH (signal, xml_child(road, "signals"), "signal") {
        if (!read_signal(reader, signal)) {
            return false;
        }
    }
    return true;
}
