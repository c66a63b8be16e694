/* <lanes>: the lane offset, and the sections with their lanes. */
#include "formats/opendrive/reader.h"

#define MAX_LANE_HEIGHT_M 100.0

static const struct {
    LaneKind kind;
    const char *types;
} lane_types[] = {
    {LANE_DRIVING, "driving bidirectional entry exit onramp offramp connectingramp sliplane "
                   "mwyentry mwyexit hov"},
    {LANE_SIDEWALK, "sidewalk walking"},
    {LANE_KERB, "curb"},
    {LANE_MEDIAN, "median"},
    {LANE_NONE, "none"},
};

static LaneKind kind_of(Span type)
{
    for (size_t i = 0; i < COUNT_OF(lane_types); i++) {
        if (span_is_one_of(type, lane_types[i].types)) {
            return lane_types[i].kind;
        }
    }
    return type.size > 0 ? LANE_SHOULDER : LANE_NONE;
}

/* A <left>, <center> or <right>, and the s that its records count from. */
typedef struct SideSource {
    const XmlElement *element;
    double base_m;
} SideSource;

/* The lane being read, and the stretch of its section. */
typedef struct LaneJob {
    Lane *lane;
    double start_m, end_m;
} LaneJob;

static bool read_height(Reader *reader, const Record *record, void *context)
{
    Lane *lane = context;
    LaneHeight height = {record->start_m};
    /* OpenDRIVE 1.3 has the longer names. */
    return read_optional(reader, record->element, "heightInner", MAX_LANE_HEIGHT_M,
                         &height.inner_m) &&
           read_optional(reader, record->element, "heightOuter", MAX_LANE_HEIGHT_M,
                         &height.outer_m) &&
           read_optional(reader, record->element, "inner", MAX_LANE_HEIGHT_M, &height.inner_m) &&
           read_optional(reader, record->element, "outer", MAX_LANE_HEIGHT_M, &height.outer_m) &&
           READER_PUSH(reader, lane->heights, height);
}

static bool read_lane_mark(Reader *reader, const Record *record, void *context)
{
    const LaneJob *job = context;
    RoadMark mark = {CLAMP(record->start_m, job->start_m, job->end_m)};
    return read_mark(reader, record, job->lane->id, &mark) &&
           READER_PUSH(reader, job->lane->marks, mark);
}

static bool read_lane_link(Reader *reader, const XmlElement *lane, const char *name, int *id)
{
    const XmlElement *link = xml_child(xml_child(lane, "link"), name);
    return attribute_text(link, "id").size == 0 || read_lane_id(reader, link, "id", id);
}

static bool read_lane(Reader *reader, const XmlElement *element, double base_m, LaneJob *job)
{
    Lane *lane = job->lane;
    Span type = attribute_text(element, "type");
    Span direction = attribute_text(element, "direction");
    lane->kind = kind_of(type);
    lane->is_level = attribute_is_true(element, "level");
    lane->is_reversed = span_is(direction, "reversed");
    lane->is_two_way = span_is(direction, "both") || span_is(type, "bidirectional");
    RecordSet widths = {element, "width", "sOffset", base_m, job->end_m};
    RecordSet borders = {element, "border", "sOffset", base_m, job->end_m};
    RecordSet heights = {element, "height", "sOffset", base_m, job->end_m};
    RecordSet marks = {element, "roadMark", "sOffset", base_m, job->end_m};
    return read_lane_link(reader, element, "predecessor", &lane->predecessor) &&
           read_lane_link(reader, element, "successor", &lane->successor) &&
           read_profile(reader, widths, MAX_LANE_WIDTH_M, &lane->widths) &&
           read_profile(reader, borders, MAX_SIZE_M, &lane->borders) &&
           read_records(reader, heights, read_height, lane) &&
           read_records(reader, marks, read_lane_mark, job);
}

static bool add_lane(Reader *reader, const XmlElement *element, int sign, LaneSection *section)
{
    int id = 0;
    if (!count_record(reader, element) || !read_lane_id(reader, element, "id", &id)) {
        return false;
    }
    if ((id > 0) - (id < 0) != sign) {
        return reader_fail(reader, element,
                           "lane %d is in <%s>, but left lanes are positive, right lanes negative "
                           "and the centre 0",
                           id, element->parent->name);
    }
    if (section_lane(section, id)) {
        return reader_fail(reader, element, "the section has lane %d twice", id);
    }
    return READER_PUSH(reader, section->lanes, (Lane){.id = id});
}

static bool read_side(Reader *reader, SideSource side, int sign, LaneSection *section)
{
    size_t count = 0;
    XML_FOR_EACH (element, side.element, "lane") {
        if (++count > MAX_LANES_PER_SIDE) {
            return reader_fail_limit(reader, element, "past the limit of %d lanes on a side",
                                     MAX_LANES_PER_SIDE);
        }
        if (!add_lane(reader, element, sign, section)) {
            return false;
        }
        LaneJob job = {&section->lanes.items[section->lanes.count - 1], section->s_m,
                       section->end_m};
        if (!read_lane(reader, element, side.base_m, &job)) {
            return false;
        }
    }
    return true;
}

/* The lanes of one side go on unchanged from section[-1] into `section`. */
static void link_to_themselves(LaneSection *section, int sign)
{
    for (size_t i = 0; i < section->lanes.count; i++) {
        Lane *lane = &section->lanes.items[i];
        lane->predecessor = lane->id * sign > 0 ? lane->id : lane->predecessor;
    }
    for (size_t i = 0; i < section[-1].lanes.count; i++) {
        Lane *lane = &section[-1].lanes.items[i];
        lane->successor = lane->id * sign > 0 ? lane->id : lane->successor;
    }
}

static const char *const side_names[] = {"right", "center", "left"};

/* `context` holds the latest element for each side, since a section that defines only one side
 * leaves the other as it was. */
static bool read_section(Reader *reader, const Record *record, void *context)
{
    SideSource *sides = context;
    Roadway *road = reader->road;
    if (!READER_PUSH(reader, road->sections, (LaneSection){record->start_m, record->end_m})) {
        return false;
    }
    LaneSection *section = &road->sections.items[road->sections.count - 1];
    bool is_single = attribute_is_true(record->element, "singleSide");
    for (int sign = -1; sign <= 1; sign++) {
        SideSource *side = &sides[sign + 1];
        const XmlElement *element = xml_child(record->element, side_names[sign + 1]);
        bool is_kept = is_single && !element && side->element;
        *side = is_kept ? *side : (SideSource){element, record->start_m};
        if (!read_side(reader, *side, sign, section)) {
            return false;
        }
        if (is_kept) {
            link_to_themselves(section, sign);
        }
    }
    return true;
}

bool read_lanes(Reader *reader, const XmlElement *road)
{
    const XmlElement *lanes = xml_child(road, "lanes");
    double length_m = reader->road->length_m;
    RecordSet offsets = {lanes, "laneOffset", "s", 0, length_m};
    RecordSet sections = {lanes, "laneSection", "s", 0, length_m};
    SideSource sides[COUNT_OF(side_names)] = {0};
    if (!read_profile(reader, offsets, MAX_SIZE_M, &reader->road->lane_offset) ||
        !read_records(reader, sections, read_section, sides)) {
        return false;
    }
    if (reader->road->sections.count > 0) {
        return true;
    }
    /* Its reference line may still carry objects. */
    leave_out(&reader->left_out, OMIT_EMPTY_ROAD, road);
    return READER_PUSH(reader, reader->road->sections, (LaneSection){0});
}
