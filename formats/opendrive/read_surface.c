/* Height and tilt: <elevationProfile> and <lateralProfile>. */
#include "formats/opendrive/reader.h"

/* A little under a right angle, where a road would be a wall. */
#define MAX_TILT_RAD 1.55

static bool read_crossfall(Reader *reader, const Record *record, void *context)
{
    (void)context;
    Span side = attribute_text(record->element, "side");
    if (!span_is_one_of(side, "left right both")) {
        return reader_fail(reader, record->element,
                           "a crossfall's side is left, right or both, not \"%.*s\"",
                           SPAN_QUOTE(side));
    }
    Roadway *road = reader->road;
    return (span_is(side, "right") ||
            read_cubic(reader, record, MAX_TILT_RAD, &road->crossfall_left)) &&
           (span_is(side, "left") ||
            read_cubic(reader, record, MAX_TILT_RAD, &road->crossfall_right));
}

/* All <shape> records of one s make one profile in t. */
static bool read_shape(Reader *reader, const Record *record, void *context)
{
    (void)context;
    Roadway *road = reader->road;
    bool is_new = road->shapes.count == 0 ||
                  road->shapes.items[road->shapes.count - 1].s_m != record->start_m;
    Record across = {record->element};
    if ((is_new && !READER_PUSH(reader, road->shapes, (CrossShape){record->start_m})) ||
        !read_number(reader, record->element, "t", MAX_SIZE_M, &across.start_m)) {
        return false;
    }
    across.end_m =
        /* The record's true end is not known yet. A metre of it is enough to reveal absurd
         * coefficients. */
        across.start_m + 1;
    return read_cubic(reader, &across, MAX_SIZE_M,
                      &road->shapes.items[road->shapes.count - 1].heights);
}

static int compare_cubics(const void *a, const void *b)
{
    return compare_doubles(&((const Cubic *)a)->start_m, &((const Cubic *)b)->start_m);
}

static bool read_shapes(Reader *reader, const XmlElement *lateral)
{
    Roadway *road = reader->road;
    if (!read_records(reader, (RecordSet){lateral, "shape", "s", 0, road->length_m}, read_shape,
                      NULL)) {
        return false;
    }
    for (size_t i = 0; i < road->shapes.count; i++) {
        Profile *heights = &road->shapes.items[i].heights;
        qsort(heights->items, heights->count, sizeof(Cubic), compare_cubics);
    }
    return true;
}

bool read_surface(Reader *reader, const XmlElement *road)
{
    const XmlElement *lateral = xml_child(road, "lateralProfile");
    double length_m = reader->road->length_m;
    RecordSet elevations = {xml_child(road, "elevationProfile"), "elevation", "s", 0, length_m};
    RecordSet bankings = {lateral, "superelevation", "s", 0, length_m};
    RecordSet crossfalls = {lateral, "crossfall", "s", 0, length_m};
    leave_out_each(&reader->left_out, OMIT_CROSS_SECTION, lateral, "crossSectionSurface");
    return read_profile(reader, elevations, MAX_HEIGHT_M, &reader->road->elevation) &&
           read_profile(reader, bankings, 2 * PI, &reader->road->banking) &&
           read_records(reader, crossfalls, read_crossfall, NULL) && read_shapes(reader, lateral);
}
