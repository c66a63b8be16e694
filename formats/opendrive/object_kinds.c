#include "formats/opendrive/object_kinds.h"

#include "formats/base/number.h"
#include "formats/base/words.h"
#include "formats/opendrive/reader.h"

/* The first row with a matching word wins, so a "rail-pole" is a pole. The sizes are typical ones,
 * chosen for this project. */
static const ObjectType types[] = {
    {OBJECT_GANTRY, "*gantry gantries schilderbrucke*", 0.5, 12, 6},
    {OBJECT_GUIDE_POST, "guide guidepost* delineator* leitpfosten*", 0.1, 0.12, 1.0},
    {OBJECT_STREET_LAMP, "streetlamp* streetlight* lamp lamppost* luminaire*", 0.2, 0.2, 8},
    {OBJECT_POLE, "*pole poles *post posts bollard*", 0.08, 0.08, 0.75},
    {OBJECT_RAIL, "rail railing* guardrail* leitplanke*", 4, 0.1, 0.75},
    {OBJECT_BARRIER, "*barrier* fence* wall walls", 2, 0.2, 1.0},
    {OBJECT_TREE, "tree trees baum oak pine maple birch", 4, 4, 8},
    {OBJECT_BUSH, "vegetation bush* hedge* shrub*", 1.5, 1.5, 1.5},
    {OBJECT_BUILDING, "building* house*", 10, 8, 6},
};
static const ObjectType other = {OBJECT_OTHER, "", 0.5, 0.5, 1.0};
static const char flat_types[] = "crosswalk roadmark parkingspace patch roadsurface";

static const ObjectType *type_named(Span name)
{
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        if (has_word(name, types[i].words)) {
            return &types[i];
        }
    }
    return NULL;
}

/* A subtype or a name may narrow a broad type down, but not contradict it. */
static bool narrows(ObjectKind broad, ObjectKind narrow)
{
    return (broad == OBJECT_POLE && (narrow == OBJECT_GUIDE_POST || narrow == OBJECT_STREET_LAMP ||
                                     narrow == OBJECT_GANTRY)) ||
           (broad == OBJECT_BARRIER && narrow == OBJECT_RAIL) ||
           (broad == OBJECT_BUSH && narrow == OBJECT_TREE);
}

const ObjectType *object_type_of(const XmlElement *object)
{
    static const char *const attributes[] = {"type", "subtype", "name"};
    if (span_is_one_of(attribute_text(object, "type"), flat_types)) {
        return NULL;
    }
    const ObjectType *type = NULL;
    for (size_t i = 0; i < COUNT_OF(attributes); i++) {
        const ObjectType *named = type_named(attribute_text(object, attributes[i]));
        if (named && (!type || narrows(type->kind, named->kind))) {
            type = named;
        }
    }
    return type ? type : &other;
}

/* The numbers of the German road code (StVO), which OpenDRIVE's own catalogue continues. */
static const struct {
    double first, last;
    SignalKind kind;
} numbered_signs[] = {{101, 162, SIGNAL_WARNING},
                      {205, 205, SIGNAL_GIVE_WAY},
                      {206, 206, SIGNAL_STOP},
                      {208, 215, SIGNAL_ROUND},
                      {222, 222, SIGNAL_ROUND},
                      {237, 241, SIGNAL_ROUND},
                      {250, 286, SIGNAL_ROUND},
                      {301, 301, SIGNAL_WARNING},
                      {1000001, 1000002, SIGNAL_TRAFFIC_LIGHT},
                      {1000007, 1000020, SIGNAL_TRAFFIC_LIGHT}};
static const char painted_signs[] = "293 294 295 296 297 298 299 340 341 342 1000003 1000004";

static SignalKind numbered_kind(Span type)
{
    double number = 0;
    bool is_number = number_parse(span_take_until(&type, '.'), &number);
    for (size_t i = 0; is_number && i < COUNT_OF(numbered_signs); i++) {
        if (number >= numbered_signs[i].first && number <= numbered_signs[i].last) {
            return numbered_signs[i].kind;
        }
    }
    return SIGNAL_PLATE;
}

/* Sweden's signs are grouped by letter, and those of the USA are like "R1-1". */
static SignalKind named_kind(const XmlElement *signal, Span type)
{
    Span name = attribute_text(signal, "name");
    bool is_american = span_is_one_of(attribute_text(signal, "country"), "us usa");
    if (span_is(type, "r1-1") || has_word(name, "stop")) {
        return SIGNAL_STOP;
    }
    if (span_is(type, "r1-2") || has_word(name, "yield")) {
        return SIGNAL_GIVE_WAY;
    }
    if (span_is(type, "a")) {
        return SIGNAL_WARNING;
    }
    bool is_round = span_is_one_of(type, "c d") || has_word(name, "speed");
    return is_round && !is_american ? SIGNAL_ROUND : SIGNAL_PLATE;
}

bool signal_kind_of(const XmlElement *signal, SignalKind *kind)
{
    Span type = attribute_text(signal, "type");
    *kind = numbered_kind(type);
    if (*kind == SIGNAL_PLATE) {
        bool is_dynamic = span_is(attribute_text(signal, "dynamic"), "yes");
        *kind = is_dynamic ? SIGNAL_TRAFFIC_LIGHT : named_kind(signal, type);
    }
    return !span_is_one_of(type, painted_signs);
}
