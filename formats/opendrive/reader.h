/* What the parts of the OpenDRIVE reader share. */
#ifndef LID_OPENDRIVE_READER_H
#define LID_OPENDRIVE_READER_H

#include "formats/base/xml.h"
#include "formats/opendrive/left_out.h"
#include "world/roads/road.h"

/* The limits are far beyond any real road, and keep every later sum finite. lid-roads(7) lists
 * them. */
#define MAX_COORDINATE_M 1e8
#define MAX_HEIGHT_M 1e5
#define MAX_ROAD_LENGTH_M 1e6
#define MAX_NETWORK_LENGTH_M 1e7
#define MAX_SIZE_M 1e4 /* of an object, and of anything across a road */
#define MAX_LANE_WIDTH_M 500.0
#define MAX_ANGLE_RAD 1e4

enum {
    MAX_RECORDS = 4000000,
    MAX_OBJECTS = 500000
};

typedef struct Reader {
    const XmlDocument *document;
    lid_error *error;
    RoadNetwork *network;
    Roadway *road; /* the one being read */
    LeftOut left_out;
    size_t record_count, object_count;
    double length_m; /* of all roads so far */
} Reader;

#define reader_fail(reader, element, ...)                                                          \
    xml_fail((reader)->error, (reader)->document, element, __VA_ARGS__)
#define reader_fail_limit(reader, element, ...)                                                    \
    lid_fail_as(LID_ERROR_LIMIT, (reader)->error, (reader)->document->path, (element)->line,       \
                __VA_ARGS__)
#define READER_PUSH(reader, list, ...)                                                             \
    (LIST_PUSH(list, __VA_ARGS__) || lid_fail_memory((reader)->error))

/* An attribute's number, from -limit to limit. If an optional one is missing, the value stays. */
bool read_number(Reader *reader, const XmlElement *element, const char *name, double limit,
                 double *value);
bool read_optional(Reader *reader, const XmlElement *element, const char *name, double limit,
                   double *value);
bool read_length(Reader *reader, const XmlElement *element, double *length_m);
bool read_lane_id(Reader *reader, const XmlElement *element, const char *name, int *id);

/* An attribute's text; empty if it, or the element, is missing. */
Span attribute_text(const XmlElement *element, const char *name);

bool attribute_is_true(const XmlElement *element, const char *name);

/* Counts one more record against MAX_RECORDS. */
bool count_record(Reader *reader, const XmlElement *element);

/* Whether an object or a signal at that s stands along the road. If not, it is left out. */
bool is_along_road(Reader *reader, const Roadway *road, const XmlElement *element, double s_m);

/* An element that holds from start_m until the next of its name starts, at end_m. */
typedef struct Record {
    const XmlElement *element;
    double start_m, end_m;
    size_t order; /* in the file */
} Record;

/* The children `name` of `parent`, which start at base_m plus their attribute `start`. */
typedef struct RecordSet {
    const XmlElement *parent;
    const char *name, *start;
    double base_m, end_m;
} RecordSet;

/* Calls `read` for each, in the order of their starts. */
typedef bool (*RecordReader)(Reader *reader, const Record *record, void *context);
bool read_records(Reader *reader, RecordSet set, RecordReader read, void *context);

/* The cubic must keep within `limit` over the record. `names` are those of the coefficients. */
bool check_cubic(Reader *reader, const Record *record, const Cubic *cubic, double limit);
bool read_named_cubic(Reader *reader, const Record *record, const char *const names[4],
                      double limit, Cubic *cubic);
bool read_cubic(Reader *reader, const Record *record, double limit, Profile *profile);
bool read_profile(Reader *reader, RecordSet set, double limit, Profile *profile);

/* These take the <road>. Objects need it finished. */
bool read_plan_view(Reader *reader, const XmlElement *road);
bool read_surface(Reader *reader, const XmlElement *road);
bool read_lanes(Reader *reader, const XmlElement *road);
bool read_objects(Reader *reader, const XmlElement *road);

/* A <roadMark> of the lane with that id. */
bool read_mark(Reader *reader, const Record *record, int lane_id, RoadMark *mark);

/* Once all roads are there, these read every road's signals, and its links and the junctions. */
bool read_signals(Reader *reader);
bool read_links(Reader *reader);

#endif
