#include "formats/opendrive/reader.h"

/* It is so large because a valid record that is only a micrometre long can have huge
 * coefficients. */
#define MAX_COEFFICIENT 1e40

/* How far past a road's end an object may stand. Editors attach an object at a corner to the
 * nearest road, a little beyond its end. */
#define OVERHANG_M 50.0

bool read_number(Reader *reader, const XmlElement *element, const char *name, double limit,
                 double *value)
{
    return xml_number(reader->document, element, name, value, reader->error) &&
           (fabs(*value) <= limit ||
            reader_fail_limit(reader, element, "<%.60s %s> is %g, past the limit of %g",
                              element->name, name, *value, limit));
}

bool read_optional(Reader *reader, const XmlElement *element, const char *name, double limit,
                   double *value)
{
    return attribute_text(element, name).size == 0 ||
           read_number(reader, element, name, limit, value);
}

bool read_length(Reader *reader, const XmlElement *element, double *length_m)
{
    return read_number(reader, element, "length", MAX_ROAD_LENGTH_M, length_m) &&
           (*length_m >= 0 || reader_fail(reader, element, "<%.60s> has a negative length, %g",
                                          element->name, *length_m));
}

bool read_lane_id(Reader *reader, const XmlElement *element, const char *name, int *id)
{
    double value = 0;
    if (!read_number(reader, element, name, INT16_MAX, &value)) {
        return false;
    }
    *id = (int)value;
    return *id == value ||
           reader_fail(reader, element, "<%.60s %s> is %g, but lanes have whole numbers",
                       element->name, name, value);
}

Span attribute_text(const XmlElement *element, const char *name)
{
    const char *text = xml_attribute(element, name);
    return span_trim(span_of(text ? text : ""));
}

bool attribute_is_true(const XmlElement *element, const char *name)
{
    return span_is_one_of(attribute_text(element, name), "true 1");
}

bool count_record(Reader *reader, const XmlElement *element)
{
    return ++reader->record_count <= MAX_RECORDS ||
           reader_fail_limit(reader, element, "past the limit of %d records and corners",
                             MAX_RECORDS);
}

bool is_along_road(Reader *reader, const Roadway *road, const XmlElement *element, double s_m)
{
    bool is_along = s_m >= -OVERHANG_M && s_m <= road->length_m + OVERHANG_M;
    if (!is_along) {
        leave_out(&reader->left_out, OMIT_STRAY_OBJECT, element);
    }
    return is_along;
}

static int compare_records(const void *a, const void *b)
{
    const Record *left = a;
    const Record *right = b;
    int by_start = compare_doubles(&left->start_m, &right->start_m);
    return by_start ? by_start : (left->order > right->order) - (left->order < right->order);
}

typedef LIST_OF(Record) Records;

static bool gather_records(Reader *reader, RecordSet set, Records *records)
{
    XML_FOR_EACH (element, set.parent, set.name) {
        double start_m = 0;
        if (!count_record(reader, element) ||
            !read_number(reader, element, set.start, MAX_ROAD_LENGTH_M, &start_m)) {
            return false;
        }
        /* Some programs write a tiny rounding error where they mean a start of exactly 0. */
        Record record = {element, set.base_m + (fabs(start_m) < 1e-6 ? 0 : start_m),
                         .order = records->count};
        if (!READER_PUSH(reader, *records, record)) {
            return false;
        }
    }
    if (records->count > 1) {
        qsort(records->items, records->count, sizeof(Record), compare_records);
    }
    return true;
}

bool read_records(Reader *reader, RecordSet set, RecordReader read, void *context)
{
    Records records = {0};
    bool ok = gather_records(reader, set, &records);
    for (size_t i = 0; ok && i < records.count; i++) {
        Record *record = &records.items[i];
        double end_m = i + 1 < records.count ? fmin(record[1].start_m, set.end_m) : set.end_m;
        record->end_m = fmax(end_m, record->start_m);
        ok = read(reader, record, context);
    }
    free(records.items);
    return ok;
}

bool check_cubic(Reader *reader, const Record *record, const Cubic *cubic, double limit)
{
    const XmlElement *element = record->element;
    /* Four values fix a cubic, so it cannot be much larger between them. */
    for (int i = 0; i <= 3; i++) {
        double value = cubic_value(cubic, mix(record->start_m, record->end_m, i / 3.0));
        if (fabs(value) > limit) {
            return reader_fail_limit(reader, element, "<%.60s> reaches %g, past the limit of %g",
                                     element->name, value, limit);
        }
    }
    return true;
}

bool read_named_cubic(Reader *reader, const Record *record, const char *const names[4],
                      double limit, Cubic *cubic)
{
    const XmlElement *element = record->element;
    *cubic = (Cubic){record->start_m};
    if (!read_number(reader, element, names[0], MAX_COEFFICIENT, &cubic->a) ||
        !read_number(reader, element, names[1], MAX_COEFFICIENT, &cubic->b) ||
        !read_number(reader, element, names[2], MAX_COEFFICIENT, &cubic->c) ||
        !read_number(reader, element, names[3], MAX_COEFFICIENT, &cubic->d)) {
        return false;
    }
    return check_cubic(reader, record, cubic, limit);
}

bool read_cubic(Reader *reader, const Record *record, double limit, Profile *profile)
{
    static const char *const names[] = {"a", "b", "c", "d"};
    Cubic cubic;
    return read_named_cubic(reader, record, names, limit, &cubic) &&
           READER_PUSH(reader, *profile, cubic);
}

typedef struct ProfileJob {
    Profile *profile;
    double limit;
} ProfileJob;

static bool read_profile_record(Reader *reader, const Record *record, void *context)
{
    const ProfileJob *job = context;
    return read_cubic(reader, record, job->limit, job->profile);
}

bool read_profile(Reader *reader, RecordSet set, double limit, Profile *profile)
{
    return read_records(reader, set, read_profile_record, &(ProfileJob){profile, limit});
}
