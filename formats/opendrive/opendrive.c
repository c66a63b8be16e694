#include "formats/opendrive/opendrive.h"

#include "formats/base/file.h"
#include "formats/base/text.h"
#include "formats/opendrive/reader.h"

static bool read_header(Reader *reader, const XmlElement *root)
{
    const XmlElement *offset = xml_child(xml_child(root, "header"), "offset");
    RoadNetwork *network = reader->network;
    return read_optional(reader, offset, "x", MAX_COORDINATE_M, &network->offset_m.x) &&
           read_optional(reader, offset, "y", MAX_COORDINATE_M, &network->offset_m.y) &&
           read_optional(reader, offset, "z", MAX_COORDINATE_M, &network->offset_m.z) &&
           read_optional(reader, offset, "hdg", MAX_ANGLE_RAD, &network->offset_heading_rad);
}

static bool read_road_attributes(Reader *reader, const XmlElement *element)
{
    Roadway *road = reader->road;
    Span id = attribute_text(element, "id");
    Span rule = attribute_text(element, "rule");
    Span junction = attribute_text(element, "junction");
    if (id.size == 0) {
        return reader_fail(reader, element, "<road> has no id");
    }
    if (rule.size > 0 && !span_is_one_of(rule, "rht lht")) {
        return reader_fail(reader, element, "a road's rule is RHT or LHT, not \"%.*s\"",
                           SPAN_QUOTE(rule));
    }
    road->is_left_hand = span_is(rule, "lht");
    road->is_in_junction = junction.size > 0 && !span_is(junction, "-1");
    road->id = text_clean_copy(id);
    if (!road->id) {
        return lid_fail_memory(reader->error);
    }
    if (!read_length(reader, element, &road->length_m)) {
        return false;
    }
    reader->length_m += road->length_m;
    return reader->length_m <= MAX_NETWORK_LENGTH_M ||
           reader_fail_limit(reader, element, "past the limit of %g km of road",
                             MAX_NETWORK_LENGTH_M / 1000);
}

static bool read_road(Reader *reader, const XmlElement *element)
{
    RoadNetwork *network = reader->network;
    if (!READER_PUSH(reader, network->roads, (Roadway){.line = element->line})) {
        return false;
    }
    reader->road = &network->roads.items[network->roads.count - 1];
    leave_out_each(&reader->left_out, OMIT_CRG, xml_child(element, "surface"), "CRG");
    leave_out_each(&reader->left_out, OMIT_RAILWAY, xml_child(element, "railroad"), "switch");
    return read_road_attributes(reader, element) && read_plan_view(reader, element) &&
           read_surface(reader, element) && read_lanes(reader, element) &&
           road_finish(reader->road, reader->error) && read_objects(reader, element);
}

/* Any element may hold an <include>. One within user data means nothing to us. */
static void leave_out_includes(Reader *reader)
{
    for (const XmlElement *element = reader->document->root; element;) {
        if (strcmp(element->name, "include") == 0) {
            leave_out(&reader->left_out, OMIT_INCLUDE, element);
        }
        bool goes_in = element->first_child && strcmp(element->name, "userData") != 0;
        element = goes_in ? element->first_child : xml_after(element);
    }
}

static bool read_document(Reader *reader)
{
    const XmlElement *root = reader->document->root;
    if (strcmp(root->name, "OpenDRIVE") != 0) {
        return reader_fail(reader, root, "this is no OpenDRIVE file: it starts with <%.60s>",
                           root->name);
    }
    leave_out_includes(reader);
    if (!xml_child(root, "road")) {
        bool has_includes = reader->left_out.counts[OMIT_INCLUDE] > 0;
        return reader_fail(reader, root, "the file has no <road>%s",
                           has_includes ? ", and included files are not read" : "");
    }
    leave_out_each(&reader->left_out, OMIT_RAILWAY, root, "station");
    XML_FOR_EACH (road, root, "road") {
        if (!read_road(reader, road)) {
            return false;
        }
    }
    return read_header(reader, root) && read_signals(reader) && read_links(reader);
}

bool opendrive_parse(Span text, const char *path, RoadNetwork *network, LeftOutNote *note,
                     lid_error *error)
{
    *network = (RoadNetwork){0};
    *note = (LeftOutNote){0};
    if (xml_root_name(text).size == 0) {
        return lid_fail(error, path, 1, "this is no OpenDRIVE file: it does not start as XML does");
    }
    XmlDocument document;
    Reader reader = {.document = &document, .error = error, .network = network};
    bool ok = xml_parse(&document, text, path, error) && read_document(&reader);
    if (ok) {
        *note = left_out_note(&reader.left_out, path);
    }
    xml_free(&document);
    return ok;
}

bool opendrive_read(const char *path, RoadNetwork *network, LeftOutNote *note, lid_error *error)
{
    *network = (RoadNetwork){0};
    *note = (LeftOutNote){0};
    Buffer bytes = {0};
    bool ok = file_read(path, &bytes, error) && text_decode(&bytes, path, error) &&
              opendrive_parse((Span){buffer_text(&bytes), bytes.count}, path, network, note, error);
    buffer_free(&bytes);
    return ok;
}
