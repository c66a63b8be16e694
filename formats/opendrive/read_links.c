/* Turns the ids in <link> and <junction> into indices. A map cut from a larger one names roads that
 * it does not have, so such a link is left out and is no error. */
#include "formats/base/text.h"
#include "formats/opendrive/reader.h"

typedef struct Name {
    Span id;
    size_t index;
    const XmlElement *element;
} Name;

typedef LIST_OF(Name) Names;

typedef struct Linker {
    Reader *reader;
    Names roads, junctions; /* sorted by id */
} Linker;

static int compare_names(const void *a, const void *b)
{
    Span left = ((const Name *)a)->id;
    Span right = ((const Name *)b)->id;
    return left.size != right.size ? (left.size > right.size) - (left.size < right.size)
                                   : memcmp(left.start, right.start, left.size);
}

static bool gather_names(Reader *reader, const char *kind, Names *names)
{
    XML_FOR_EACH (element, reader->document->root, kind) {
        Name name = {attribute_text(element, "id"), names->count, element};
        if (!READER_PUSH(reader, *names, name)) {
            return false;
        }
    }
    if (names->count > 1) {
        qsort(names->items, names->count, sizeof(Name), compare_names);
    }
    for (size_t i = 1; i < names->count; i++) {
        const Name *a = &names->items[i - 1];
        const Name *b = &names->items[i];
        if (compare_names(a, b) == 0) {
            return reader_fail(reader, (a->index > b->index ? a : b)->element,
                               "the %s of line %zu has the id \"%.*s\" too", kind,
                               MIN(a->element->line, b->element->line), SPAN_QUOTE(a->id));
        }
    }
    return true;
}

static const Name *find_name(const Names *names, const XmlElement *element, const char *attribute)
{
    Name wanted = {attribute_text(element, attribute)};
    return names->count > 0
               ? bsearch(&wanted, names->items, names->count, sizeof(Name), compare_names)
               : NULL;
}

static Vec3d end_point(const Roadway *road, RoadEnd end)
{
    return road_point(road, end == ROAD_START ? 0 : road->length_m, 0);
}

static double gap_to_road(const Roadway *road, Vec3d point_m)
{
    return fmin(vec3d_distance(end_point(road, ROAD_START), point_m),
                vec3d_distance(end_point(road, ROAD_END), point_m));
}

static RoadEnd end_nearest_to(const Roadway *road, const Roadway *other)
{
    return gap_to_road(other, end_point(road, ROAD_START)) <=
                   gap_to_road(other, end_point(road, ROAD_END))
               ? ROAD_START
               : ROAD_END;
}

/* Leaves `contact` as it is if the file does not say. */
static bool read_contact(const XmlElement *element, RoadEnd *contact)
{
    Span written = attribute_text(element, "contactPoint");
    bool is_given = span_is_one_of(written, "start end");
    if (is_given) {
        *contact = span_is(written, "end") ? ROAD_END : ROAD_START;
    }
    return is_given;
}

static RoadLink link_of(const Linker *linker, const XmlElement *element, const Roadway *road,
                        RoadEnd end)
{
    Span type = attribute_text(element, "elementType");
    const Name *name =
        span_is(type, "junction") ? NULL : find_name(&linker->roads, element, "elementId");
    if (name) {
        RoadLink link = {LINK_ROAD, name->index};
        if (!read_contact(element, &link.contact)) {
            const Roadway *other = &linker->reader->network->roads.items[name->index];
            Vec3d here_m = end_point(road, end);
            bool is_end_nearer = vec3d_distance(here_m, end_point(other, ROAD_END)) <
                                 vec3d_distance(here_m, end_point(other, ROAD_START));
            link.contact = is_end_nearer ? ROAD_END : ROAD_START;
        }
        return link;
    }
    name = span_is(type, "road") ? NULL : find_name(&linker->junctions, element, "elementId");
    if (name) {
        return (RoadLink){LINK_JUNCTION, name->index};
    }
    /* Some writers put an empty link, or one to "-1", where there is none. */
    Span id = attribute_text(element, "elementId");
    if (id.size > 0 && !span_is(id, "-1")) {
        leave_out(&linker->reader->left_out, OMIT_BROKEN_LINK, element);
    }
    return (RoadLink){LINK_NONE};
}

static void link_roads(const Linker *linker)
{
    static const char *const names[] = {[ROAD_START] = "predecessor", [ROAD_END] = "successor"};
    Roadway *road = linker->reader->network->roads.items;
    XML_FOR_EACH (element, linker->reader->document->root, "road") {
        for (RoadEnd end = ROAD_START; end <= ROAD_END; end++) {
            const XmlElement *link = xml_child(xml_child(element, "link"), names[end]);
            road->links[end] = link ? link_of(linker, link, road, end) : (RoadLink){LINK_NONE};
        }
        road++;
    }
}

/* A direct junction lists each pair of roads once, for the traffic of both ways. */
static bool add_connection(Reader *reader, Junction *junction, Connection way, bool is_direct)
{
    if (!READER_PUSH(reader, junction->connections, way)) {
        return false;
    }
    if (!is_direct) {
        return true;
    }
    const Roadway *from = &reader->network->roads.items[way.from_road];
    const Roadway *to = &reader->network->roads.items[way.to_road];
    size_t index = (size_t)(junction - reader->network->junctions.items);
    for (RoadEnd end = ROAD_START; end <= ROAD_END; end++) {
        RoadLink link = from->links[end];
        bool is_here = link.kind == LINK_NONE ? end == end_nearest_to(from, to)
                                              : link.kind == LINK_JUNCTION && link.index == index;
        Connection back = {way.to_road, way.from_road, way.to_lane, way.from_lane, end};
        if (is_here && !READER_PUSH(reader, junction->connections, back)) {
            return false;
        }
    }
    return true;
}

static bool read_connection(const Linker *linker, const XmlElement *element, Junction *junction)
{
    Reader *reader = linker->reader;
    bool is_direct = attribute_text(element, "linkedRoad").size > 0;
    const Name *from = find_name(&linker->roads, element, "incomingRoad");
    const Name *to =
        find_name(&linker->roads, element, is_direct ? "linkedRoad" : "connectingRoad");
    if (!from || !to) {
        leave_out(&reader->left_out, OMIT_BROKEN_LINK, element);
        return true;
    }
    const Roadway *roads = reader->network->roads.items;
    Connection way = {from->index, to->index};
    if (!read_contact(element, &way.contact)) {
        way.contact = end_nearest_to(&roads[to->index], &roads[from->index]);
    }
    XML_FOR_EACH (link, element, "laneLink") {
        if (!count_record(reader, link) || !read_lane_id(reader, link, "from", &way.from_lane) ||
            !read_lane_id(reader, link, "to", &way.to_lane) ||
            !add_connection(reader, junction, way, is_direct)) {
            return false;
        }
    }
    return xml_child(element, "laneLink") || add_connection(reader, junction, way, is_direct);
}

static bool read_junction(const Linker *linker, const XmlElement *element)
{
    Reader *reader = linker->reader;
    RoadNetwork *network = reader->network;
    if (!READER_PUSH(reader, network->junctions, (Junction){0})) {
        return false;
    }
    Junction *junction = &network->junctions.items[network->junctions.count - 1];
    junction->id = text_clean_copy(attribute_text(element, "id"));
    if (!junction->id) {
        return lid_fail_memory(reader->error);
    }
    leave_out_each(&reader->left_out, OMIT_ELEVATION_GRID, element, "elevationGrid");
    leave_out_each(&reader->left_out, OMIT_CRG, xml_child(element, "surface"), "CRG");
    XML_FOR_EACH (connection, element, "connection") {
        if (!read_connection(linker, connection, junction)) {
            return false;
        }
    }
    return true;
}

bool read_links(Reader *reader)
{
    Linker linker = {reader};
    bool ok = gather_names(reader, "road", &linker.roads) &&
              gather_names(reader, "junction", &linker.junctions);
    if (ok) {
        link_roads(&linker);
    }
    XML_FOR_EACH (junction, reader->document->root, "junction") {
        ok = ok && read_junction(&linker, junction);
    }
    free(linker.roads.items);
    free(linker.junctions.items);
    return ok;
}
