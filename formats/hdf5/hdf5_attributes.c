#include "formats/hdf5/hdf5_attributes.h"

#include "base/maths.h"
#include "formats/base/number.h"

#include <stdio.h>

typedef struct Visit {
    Archive *archive;
    Encoding *encoding; /* or NULL */
    Claims *claims;     /* or NULL */
    char bad_name[64];
} Visit;

typedef struct AttributeNumbers {
    double items[MOST_HOLE_MARKS];
    size_t count; /* 0 for anything but a few numbers */
} AttributeNumbers;

static AttributeNumbers read_numbers(hid_t owner, const char *name, Span text)
{
    AttributeNumbers numbers = {0};
    if (text.size > 0) {
        bool is_nan = span_is(text, "nan");
        numbers.items[0] = NAN;
        numbers.count = is_nan || number_parse(span_trim(text), &numbers.items[0]);
        return numbers;
    }
    Hdf5 own = {0};
    hid_t id = hdf5_keep(&own, H5Aopen(owner, name, H5P_DEFAULT));
    H5T_class_t kind = H5Tget_class(hdf5_keep(&own, H5Aget_type(id)));
    hssize_t count = H5Sget_simple_extent_npoints(hdf5_keep(&own, H5Aget_space(id)));
    if ((kind == H5T_INTEGER || kind == H5T_FLOAT) && count > 0 && count <= MOST_HOLE_MARKS &&
        H5Aread(id, H5T_NATIVE_DOUBLE, numbers.items) >= 0) {
        numbers.count = (size_t)count;
    }
    hdf5_finish(&own);
    return numbers;
}

static bool add_hole_marks(Encoding *encoding, const AttributeNumbers *marks)
{
    if (marks->count == 0 || encoding->hole_mark_count + marks->count > MOST_HOLE_MARKS) {
        return false;
    }
    for (size_t i = 0; i < marks->count; i++) {
        encoding->hole_marks[encoding->hole_mark_count++] = marks->items[i];
    }
    return true;
}

/* The field that an attribute of one number sets, or NULL. */
static double *field_named(Encoding *encoding, Span name)
{
    if (span_is_one_of(name, "scale_factor scalefactor")) {
        return &encoding->scale;
    }
    if (span_is_one_of(name, "add_offset addoffset")) {
        return &encoding->offset;
    }
    if (span_is(name, "valid_min")) {
        return &encoding->lowest;
    }
    return span_is(name, "valid_max") ? &encoding->highest : NULL;
}

/* False if the attribute is no part of an encoding. */
static bool take_encoding(Visit *visit, Span name, const Attribute *text,
                          const AttributeNumbers *numbers)
{
    Encoding *encoding = visit->encoding;
    double *field = field_named(encoding, name);
    bool is_sound = true;
    if (field) {
        is_sound = numbers->count == 1 && isfinite(numbers->items[0]);
        *field = numbers->items[0];
    } else if (span_is_one_of(name, "_fillvalue fillvalue fill_value missing_value nodata")) {
        is_sound = add_hole_marks(encoding, numbers);
    } else if (span_is(name, "valid_range")) {
        is_sound = numbers->count == 2;
        encoding->lowest = numbers->items[0];
        encoding->highest = numbers->items[1];
    } else if (span_is_one_of(name, "units unit einheit")) {
        is_sound = !encoding->unit.text[0] || span_is(span_of(text->text), encoding->unit.text);
        encoding->unit = *text;
    } else {
        return false;
    }
    if (!is_sound) {
        snprintf(visit->bad_name, sizeof visit->bad_name, "%.*s", SPAN_QUOTE(name));
    }
    return true;
}

static herr_t visit_attribute(hid_t owner, const char *name, const H5A_info_t *info, void *context)
{
    (void)info;
    Visit *visit = context;
    Attribute text = attribute_read(visit->archive, owner, name);
    AttributeNumbers numbers = read_numbers(owner, name, span_of(text.text));
    if ((visit->encoding && take_encoding(visit, span_of(name), &text, &numbers)) ||
        !visit->claims) {
        return 0;
    }
    if (!text.text[0] && numbers.count == 1) {
        snprintf(text.text, sizeof text.text, "%.9g", numbers.items[0]);
    }
    claims_note(visit->claims, span_of(name), span_trim(span_of(text.text)), 0);
    return 0;
}

/* H5Aiterate2 in libhdf5 1.10 may crash while it cleans up after a damaged attribute. Searching
 * for a name that does not exist decodes all attributes too, and fails safely. */
static bool visit_attributes(hid_t owner, Visit *visit)
{
    return H5Aexists(owner, "lid: no such attribute") >= 0 &&
           H5Aiterate2(owner, H5_INDEX_NAME, H5_ITER_INC, NULL, visit_attribute, visit) >= 0;
}

Encoding encoding_plain(void)
{
    return (Encoding){.scale = 1, .lowest = -INFINITY, .highest = INFINITY};
}

bool encoding_read(Archive *archive, hid_t dataset, Encoding *encoding, Claims *claims)
{
    Reading *reading = archive->reading;
    *encoding = encoding_plain();
    Visit visit = {archive, encoding, claims};
    if (!visit_attributes(dataset, &visit)) {
        return reading_fail(reading, 0, "the attributes of a dataset are damaged");
    }
    if (visit.bad_name[0]) {
        return reading_fail(reading, 0, "the attribute %s has no single clear value",
                            visit.bad_name);
    }
    return encoding->scale != 0 || reading_fail(reading, 0, "the attribute scale_factor is 0");
}

bool attributes_note(Archive *archive, hid_t owner, Claims *claims)
{
    Visit visit = {archive, .claims = claims};
    return visit_attributes(owner, &visit) ||
           reading_fail(archive->reading, 0, "the attributes of the file are damaged");
}

bool encoding_is_plain(const Encoding *encoding)
{
    return encoding->scale == 1 && encoding->offset == 0 && encoding->hole_mark_count == 0 &&
           isinf(encoding->lowest) && isinf(encoding->highest);
}

double encoding_value(const Encoding *encoding, double stored)
{
    bool is_hole = stored < encoding->lowest || stored > encoding->highest;
    for (size_t i = 0; i < encoding->hole_mark_count; i++) {
        /* A fill value may be stored as a double even though the data are floats. */
        double mark = encoding->hole_marks[i];
        is_hole |= stored == mark || stored == (float)mark;
    }
    return is_hole ? NAN : stored * encoding->scale + encoding->offset;
}
