/* TM-33 as JSON. Past the syntax, jansson keeps no lines, so messages name the emitter and key. */
#include "formats/base/json.h"
#include "formats/base/number.h"
#include "formats/photometric/tm33.h"

enum {
    MAX_JSON_MIB = 64 /* jansson's tree can take thirty times as much */
};

typedef struct EmitterJson {
    Reading *reading;
    Tm33Emitter *emitter;
} EmitterJson;

#define emitter_fail(json, format, ...)                                                            \
    lid_fail((json)->reading->error, NULL, 0, "%.500s[Emitter %zu]: " format,                      \
             (json)->reading->path, (json)->emitter->number, __VA_ARGS__)

/* FileType may stand anywhere, as some writers sort their keys. */
static bool tm33_json_matches(Span text)
{
    while (text.size > 0 && (is_blank(text.start[0]) || text.start[0] == '\n')) {
        text = span_skip(text, 1);
    }
    if (!span_take_prefix(&text, "{")) {
        return false;
    }
    while (text.size > 0) {
        if (span_is_one_of(span_take_until(&text, '"'), TM33_ROOTS " LuminousIntensity")) {
            return true;
        }
    }
    return false;
}

static Span text_of(const json_t *value)
{
    return span_trim(span_of(json_is_string(value) ? json_string_value(value) : ""));
}

/* A converter from XML may leave numbers as strings. */
static bool read_number(const EmitterJson *json, const json_t *value, const char *key,
                        double *number)
{
    *number = json_number_value(value);
    return json_is_number(value) || number_parse(text_of(value), number) ||
           emitter_fail(json, "%s holds something that is not a number", key);
}

static bool read_field(const EmitterJson *json, const json_t *object, const char *key,
                       double *number)
{
    const json_t *value = json_object_get(object, key);
    return !value || json_is_null(value) || read_number(json, value, key, number);
}

static bool add_point(const EmitterJson *json, const json_t *h, const json_t *v,
                      const json_t *value, const char *key)
{
    Tm33Point point = {0};
    return read_number(json, h, "h", &point.at.h_deg) &&
           read_number(json, v, "v", &point.at.v_deg) &&
           read_number(json, value, key, &point.value) &&
           (LIST_PUSH(json->emitter->points, point) || lid_fail_memory(json->reading->error));
}

/* A list of [h, v, value]. */
static bool read_triples(const EmitterJson *json, const json_t *triples)
{
    bool ok = json_is_array(triples) || emitter_fail(json, "%s is no list", "IntDataNoSymm");
    for (size_t i = 0; ok && i < json_array_size(triples); i++) {
        const json_t *triple = json_array_get(triples, i);
        ok = (json_array_size(triple) == 3 ||
              emitter_fail(json, "item %zu of IntDataNoSymm is not [h, v, value]", i + 1)) &&
             add_point(json, json_array_get(triple, 0), json_array_get(triple, 1),
                       json_array_get(triple, 2), "IntDataNoSymm");
    }
    return ok;
}

/* A single angle may stand for a list of one. */
static size_t count_of(const json_t *list)
{
    return json_is_array(list) ? json_array_size(list) : list != NULL;
}

static const json_t *item_of(const json_t *list, size_t index)
{
    return json_is_array(list) ? json_array_get(list, index) : list;
}

/* `values` has a row for each h, or those rows end to end. */
static bool read_grid(const EmitterJson *json, const json_t *axes, const json_t *values)
{
    const json_t *h = json_object_get(axes, "h");
    const json_t *v = json_object_get(axes, "v");
    size_t run = count_of(v);
    bool has_rows = json_is_array(json_array_get(values, 0));
    if (json_array_size(values) != count_of(h) * (has_rows ? 1 : run)) {
        return emitter_fail(json, "IntDataSymm has %zu %s for %zu angles h and %zu angles v",
                            json_array_size(values), has_rows ? "rows" : "values", count_of(h),
                            run);
    }
    bool ok = true;
    for (size_t x = 0; ok && x < count_of(h); x++) {
        const json_t *row = has_rows ? json_array_get(values, x) : values;
        ok = !has_rows || json_array_size(row) == run ||
             emitter_fail(json, "row %zu of IntDataSymm has %zu values for %zu angles v", x + 1,
                          json_array_size(row), run);
        for (size_t y = 0; ok && y < run; y++) {
            ok = add_point(json, item_of(h, x), item_of(v, y),
                           json_array_get(row, has_rows ? y : x * run + y), "IntDataSymm");
        }
    }
    return ok;
}

static bool read_points(const EmitterJson *json, const json_t *table)
{
    const json_t *grid = json_object_get(table, "IntDataSymm");
    const json_t *triples = json_object_get(table, "IntDataNoSymm");
    if (count_of(triples) > 0 && !json_is_null(triples) && !read_triples(json, triples)) {
        return false;
    }
    if (json_is_object(grid)) {
        return read_grid(json, grid, json_object_get(grid, "IntData"));
    }
    return !grid || json_is_null(grid) || read_grid(json, table, grid);
}

static bool read_emitter(const EmitterJson *json, const json_t *object)
{
    Tm33Emitter *emitter = json->emitter;
    const json_t *table =
        json_object_get(json_object_get(object, "LuminousData"), "LuminousIntensity");
    emitter->description = text_of(json_object_get(object, "Description"));
    emitter->symmetry = text_of(json_object_get(table, "Symm"));
    return read_field(json, object, "Quantity", &emitter->quantity) &&
           read_field(json, table, "Multiplier", &emitter->multiplier) &&
           read_field(json, table, "NumberHorz", &emitter->h_count) &&
           read_field(json, table, "NumberVert", &emitter->v_count) && read_points(json, table);
}

/* The content may also stand under the root's name, as in XML. */
static const json_t *find_content(json_t *root)
{
    for (void *at = json_object_iter(root); at; at = json_object_iter_next(root, at)) {
        if (span_is_one_of(span_of(json_object_iter_key(at)), TM33_ROOTS)) {
            return json_object_iter_value(at);
        }
    }
    return root;
}

static bool read_content(Reading *reading, const json_t *content, Tm33Emitters *emitters)
{
    json_t *header = json_object_get(content, "Header");
    for (void *at = json_object_iter(header); at; at = json_object_iter_next(header, at)) {
        tm33_note(reading, json_object_iter_key(at), text_of(json_object_iter_value(at)));
    }
    const json_t *equipment = item_of(json_object_get(content, "Equipment"), 0);
    const json_t *goniometer = item_of(json_object_get(equipment, "Gonioradiometer"), 0);
    Span type = text_of(json_object_get(goniometer, "Type"));
    tm33_note(reading, "Gonioradiometer", type);

    const json_t *list = json_object_get(content, "Emitter");
    for (size_t i = 0; i < count_of(list); i++) {
        Tm33Emitter emitter = {.number = i + 1, .goniometer = type, .multiplier = 1};
        if (!LIST_PUSH(*emitters, emitter)) {
            return lid_fail_memory(reading->error);
        }
        if (!read_emitter(&(EmitterJson){reading, &emitters->items[i]}, item_of(list, i))) {
            return false;
        }
    }
    return tm33_add_emitters(reading, emitters);
}

static bool tm33_json_read(Reading *reading, Span text)
{
    if (text.size > (size_t)MAX_JSON_MIB << 20) {
        return lid_fail_as(LID_ERROR_LIMIT, reading->error, reading->path, 0,
                           "past the limit of %d MiB of JSON", MAX_JSON_MIB);
    }
    json_error_t cause;
    json_t *root =
        json_loadb(text.start, text.size, JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, &cause);
    if (!root) {
        bool is_cut = json_error_code(&cause) == json_error_premature_end_of_input;
        return reading_fail(reading, cause.line > 0 ? (size_t)cause.line : 0, "%s: %s",
                            is_cut ? "the file is cut short" : "broken JSON", cause.text);
    }
    Tm33Emitters emitters = {0};
    bool ok = read_content(reading, find_content(root), &emitters);
    tm33_free_emitters(&emitters);
    json_decref(root);
    return ok;
}

const Reader tm33_json_reader = {.matches = tm33_json_matches, .read = tm33_json_read};
