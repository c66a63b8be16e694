/* TM-33 as XML: an element <IntData h="0" v="90"> for each point. */
#include "formats/base/words.h"
#include "formats/base/xml.h"
#include "formats/photometric/tm33.h"

typedef struct Tm33Xml {
    Reading *reading;
    XmlDocument document;
    Tm33Emitters emitters;
    const XmlElement *last_listed; /* the element of the last emitter in the list */
} Tm33Xml;

static bool tm33_xml_matches(Span text)
{
    return span_is_one_of(xml_root_name(text), TM33_ROOTS);
}

static bool is_named(const XmlElement *element, const char *name)
{
    return element && strcmp(element->name, name) == 0;
}

static bool list_emitter(Tm33Xml *file, const XmlElement *element)
{
    file->last_listed = element;
    Tm33Emitter emitter = {.number = file->emitters.count + 1, .multiplier = 1};
    return LIST_PUSH(file->emitters, emitter) || lid_fail_memory(file->reading->error);
}

/* Lists the root's emitters that are complete, and not yet in the list. */
static bool list_complete_emitters(Tm33Xml *file, const XmlElement *root)
{
    const XmlElement *next =
        file->last_listed ? xml_next(file->last_listed) : xml_child(root, "Emitter");
    for (; next; next = xml_next(next)) {
        if (!list_emitter(file, next)) {
            return false;
        }
    }
    return true;
}

static bool add_point(Tm33Xml *file, Tm33Emitter *emitter, const XmlElement *element, const char *h,
                      const char *v)
{
    lid_error *error = file->reading->error;
    Tm33Point point = {.line = element->line};
    return xml_number(&file->document, element, h, &point.at.h_deg, error) &&
           xml_number(&file->document, element, v, &point.at.v_deg, error) &&
           xml_number(&file->document, element, NULL, &point.value, error) &&
           (LIST_PUSH(emitter->points, point) || lid_fail_memory(error));
}

/* Spectra, radiant intensities and colours have IntData too. */
static bool take_point(void *context, const XmlElement *element, lid_error *error)
{
    (void)error;
    Tm33Xml *file = context;
    const XmlElement *table = element->parent;
    if (!is_named(table, "LuminousIntensity") || !is_named(table->parent, "LuminousData")) {
        return true;
    }
    const XmlElement *emitter = table->parent->parent;
    if (!is_named(emitter, "Emitter") || !emitter->parent || emitter->parent->parent) {
        return true;
    }
    return (emitter == file->last_listed ||
            (list_complete_emitters(file, emitter->parent) && list_emitter(file, emitter))) &&
           add_point(file, &file->emitters.items[file->emitters.count - 1], element, "h", "v");
}

/* One library writes <IntensityData horz vert>, and may mean candela per kilolumen by it. */
static bool read_other_spelling(Tm33Xml *file, Tm33Emitter *emitter, const XmlElement *table)
{
    Reading *reading = file->reading;
    const XmlElement *first = xml_child(table, "IntensityData");
    const XmlElement *units = xml_child(table, "Units");
    if (has_word(xml_text(units), "klm lm kilolumen") && reading->options->corrections.scale == 0) {
        return reading_fail(reading, units->line,
                            "the values are in %.*s; give the candela that 1 stands for with "
                            "--scale",
                            SPAN_QUOTE(xml_text(units)));
    }
    if (first && !units) {
        reading_warn(reading, first->line,
                     "<IntensityData> is not of the standard, and is read as cd; if it is cd/klm, "
                     "--scale gives the kilolumens");
    }
    for (const XmlElement *point = first; point; point = xml_next(point)) {
        if (!add_point(file, emitter, point, "horz", "vert")) {
            return false;
        }
    }
    return true;
}

static bool read_field(const Tm33Xml *file, const XmlElement *parent, const char *name,
                       double *value)
{
    return xml_optional_number(&file->document, xml_child(parent, name), NULL, value,
                               file->reading->error);
}

static const XmlElement *find_table(const XmlElement *emitter)
{
    const XmlElement *data = xml_child(emitter, "LuminousData");
    const XmlElement *table = xml_child(data, "LuminousIntensity");
    table = table ? table : xml_child(emitter, "IntensityDistribution");
    return table ? table : data;
}

static bool read_emitter(Tm33Xml *file, Tm33Emitter *emitter, const XmlElement *element,
                         const XmlElement *type)
{
    const XmlElement *table = find_table(element);
    const XmlElement *symmetry = xml_child(table, "Symm");
    type = type ? type : xml_child(table, "PhotometryType");
    emitter->line = table ? table->line : element->line;
    emitter->description = xml_text(xml_child(element, "Description"));
    emitter->symmetry = xml_text(symmetry ? symmetry : xml_child(table, "SymmType"));
    emitter->goniometer = xml_text(type);
    emitter->goniometer_line = type ? type->line : 0;
    return read_field(file, element, "Quantity", &emitter->quantity) &&
           read_field(file, table, "Multiplier", &emitter->multiplier) &&
           read_field(file, table, "NumberHorz", &emitter->h_count) &&
           read_field(file, table, "NumberVert", &emitter->v_count) &&
           read_other_spelling(file, emitter, table);
}

static bool read_document(Tm33Xml *file)
{
    const XmlElement *root = file->document.root;
    const XmlElement *header = xml_child(root, "Header");
    const XmlElement *type =
        xml_child(xml_child(xml_child(root, "Equipment"), "Gonioradiometer"), "Type");
    for (const XmlElement *field = header ? header->first_child : NULL; field;
         field = field->next) {
        tm33_note(file->reading, field->name, xml_text(field));
    }
    tm33_note(file->reading, "Gonioradiometer", xml_text(type));
    bool ok = list_complete_emitters(file, root);
    const XmlElement *element = xml_child(root, "Emitter");
    for (size_t i = 0; ok && element && i < file->emitters.count; i++) {
        ok = read_emitter(file, &file->emitters.items[i], element, type);
        element = xml_next(element);
    }
    return ok && tm33_add_emitters(file->reading, &file->emitters);
}

static bool tm33_xml_read(Reading *reading, Span text)
{
    Tm33Xml file = {.reading = reading};
    XmlStream points = {"IntData", take_point, &file};
    bool ok = xml_parse_streaming(&file.document, text, points, reading->path, reading->error) &&
              read_document(&file);
    tm33_free_emitters(&file.emitters);
    xml_free(&file.document);
    return ok;
}

const Reader tm33_xml_reader = {.matches = tm33_xml_matches, .read = tm33_xml_read};
