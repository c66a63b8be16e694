/* GLDF: a zip archive whose product.xml points to IES, EULUMDAT or TM-33 files inside it. Each
 * photometry is a source. Where there are several, each variant of the product is a mode. */
#include "base/maths.h"
#include "formats/base/archive.h"
#include "formats/base/xml.h"
#include "formats/lamp/reading/inner_file.h"

#define PRODUCT "product.xml"
/* A rated flux is rounded, and so is the integral of a coarse table. */
#define FLUX_DOUBT_SHARE 0.05

enum {
    MAX_DEFINITIONS = 4096 /* files, photometries or emitters; each is looked up by a search */
};

extern const Reader ies_reader, ldt_reader, tm33_xml_reader, tm33_json_reader;

typedef struct Photometry {
    const XmlElement *element;
    size_t first_source, source_count;
} Photometry;

typedef struct Gldf {
    Reading *reading;
    Archive archive;
    XmlDocument product;
    const XmlElement *files, *light_sources, *emitters; /* the elements that list them, or NULL */
    LIST_OF(Photometry) photometries;
} Gldf;

#define gldf_fail(gldf, element, ...)                                                              \
    xml_fail((gldf)->reading->error, &(gldf)->product, element, __VA_ARGS__)
#define gldf_warn(gldf, element, ...)                                                              \
    lamp_warn((gldf)->reading->lamp, (gldf)->product.path, (element)->line, __VA_ARGS__)

static bool gldf_matches(Span bytes)
{
    return bytes_have_member(bytes, PRODUCT);
}

static const char *attribute_or_blank(const XmlElement *element, const char *name)
{
    const char *value = xml_attribute(element, name);
    return value ? value : "";
}

static const XmlElement *find_by_id(const XmlElement *list, const char *name, const char *id)
{
    const XmlElement *element = xml_child(list, name);
    while (element && !xml_attribute_is(element, "id", id)) {
        element = xml_next(element);
    }
    return element;
}

static bool check_count(const Gldf *gldf, const XmlElement *list)
{
    size_t count = 0;
    for (const XmlElement *child = list ? list->first_child : NULL; child; child = child->next) {
        if (++count > MAX_DEFINITIONS) {
            return lid_fail_as(LID_ERROR_LIMIT, gldf->reading->error, gldf->product.path,
                               child->line, "past the limit of %d entries in <%s>", MAX_DEFINITIONS,
                               list->name);
        }
    }
    return true;
}

static bool read_photometric_text(Reading *reading, Span text)
{
    const Reader *const readers[] = {&tm33_xml_reader, &tm33_json_reader, &ies_reader, &ldt_reader};
    for (size_t i = 0; i < COUNT_OF(readers); i++) {
        if (readers[i]->matches(text)) {
            return readers[i]->read(reading, text);
        }
    }
    return reading_fail(reading, 1, "this is not IES, EULUMDAT or TM-33");
}

static bool read_file(Gldf *gldf, const XmlElement *file, Span source_name)
{
    Span file_name = xml_text(file);
    if (xml_attribute_is(file, "type", "url")) {
        return gldf_fail(gldf, file,
                         "the photometry is at the URL %.*s, which is never followed; download "
                         "that file and read it",
                         SPAN_QUOTE(file_name));
    }
    Buffer name = {0};
    buffer_add_text(&name, "ldc/");
    buffer_add(&name, file_name.start, file_name.size);
    Member member = {0};
    bool ok = buffer_check(&name, gldf->reading->error) &&
              (archive_has(&gldf->archive, buffer_text(&name)) ||
               gldf_fail(gldf, file, "the archive lacks %.200s", buffer_text(&name))) &&
              archive_read_text(&gldf->archive, buffer_text(&name), &member, gldf->reading->error);
    InnerFile inner = {
        buffer_text(&member.path), source_name, {member.bytes.items, member.bytes.count}};
    ok = ok && reading_add_inner_file(gldf->reading, &inner, read_photometric_text);
    member_free(&member);
    buffer_free(&name);
    return ok;
}

static bool read_photometry(Gldf *gldf, Photometry *photometry)
{
    const XmlElement *reference = xml_child(photometry->element, "PhotometryFileReference");
    const char *file_id = attribute_or_blank(reference, "fileId");
    const XmlElement *file = find_by_id(gldf->files, "File", file_id);
    if (!file) {
        return gldf_fail(gldf, reference, "no <File> has the id \"%.60s\"", file_id);
    }
    Span name = gldf->photometries.count > 1
                    ? span_of(attribute_or_blank(photometry->element, "id"))
                    : reading_name(gldf->reading);
    photometry->first_source = gldf->reading->lamp->sources.count;
    bool ok = read_file(gldf, file, name);
    photometry->source_count = gldf->reading->lamp->sources.count - photometry->first_source;
    return ok;
}

static bool read_photometries(Gldf *gldf, const XmlElement *list)
{
    for (const XmlElement *item = xml_child(list, "Photometry"); item; item = xml_next(item)) {
        if (xml_child(item, "PhotometryFileReference") &&
            !LIST_PUSH(gldf->photometries, (Photometry){item})) {
            return lid_fail_memory(gldf->reading->error);
        }
    }
    bool ok = gldf->photometries.count > 0 ||
              gldf_fail(gldf, gldf->product.root, "no <Photometry> refers to a file");
    for (size_t i = 0; ok && i < gldf->photometries.count; i++) {
        ok = read_photometry(gldf, &gldf->photometries.items[i]);
    }
    return ok;
}

/* Of a <MultiChannelLightEmitter>, which has them itself or in its light source; or NULL. */
static const XmlElement *first_channel_of(const Gldf *gldf, const XmlElement *light)
{
    const char *id =
        xml_attribute(xml_child(light, "LightSourceReference"), "multiChannelLightSourceId");
    const XmlElement *owner = id && !xml_child(light, "Channels")
                                  ? find_by_id(gldf->light_sources, "MultiChannelLightSource", id)
                                  : light;
    return xml_child(xml_child(owner, "Channels"), "Channel");
}

/* An <Emitter> lists alternatives, such as other lamps or emergency power. The first counts. */
static const XmlElement *light_of(const Gldf *gldf, const XmlElement *emitter)
{
    const XmlElement *light = emitter ? emitter->first_child : NULL;
    while (light && (!(xml_child(light, "PhotometryReference") || first_channel_of(gldf, light)) ||
                     xml_attribute_is(light, "emergencyBehaviour", "EmergencyOnly"))) {
        light = light->next;
    }
    return light;
}

/* The parts of a light are what refers to a photometry: its channels, or else the light itself. */
static const XmlElement *first_part_of(const Gldf *gldf, const XmlElement *light)
{
    const XmlElement *channel = first_channel_of(gldf, light);
    return channel ? channel : light;
}

static const XmlElement *next_part(const XmlElement *part)
{
    return strcmp(part->name, "Channel") == 0 ? xml_next(part) : NULL;
}

static const Photometry *photometry_of(const Gldf *gldf, const XmlElement *light)
{
    const char *id = xml_attribute(xml_child(light, "PhotometryReference"), "photometryId");
    for (size_t i = 0; id && i < gldf->photometries.count; i++) {
        if (xml_attribute_is(gldf->photometries.items[i].element, "id", id)) {
            return &gldf->photometries.items[i];
        }
    }
    return NULL;
}

static bool doubt_rotation(const Gldf *gldf, const XmlElement *rotation)
{
    bool turns = false;
    for (const XmlElement *axis = rotation ? rotation->first_child : NULL; axis;
         axis = axis->next) {
        double angle_deg = 0;
        if (!xml_number(&gldf->product, axis, NULL, &angle_deg, gldf->reading->error)) {
            return false;
        }
        turns |= angle_deg != 0;
    }
    if (turns) {
        gldf_warn(gldf, rotation,
                  "the emitter's rotation is not applied; --roll and --aim turn the beam");
    }
    return true;
}

static bool doubt_rated_flux(const Gldf *gldf, const XmlElement *light)
{
    Reading *reading = gldf->reading;
    const XmlElement *rated = xml_child(light, "RatedLuminousFlux");
    const Photometry *photometry = photometry_of(gldf, light);
    if (!rated || !photometry || photometry->source_count == 0) {
        return true;
    }
    double rated_lm = 0;
    double flux_lm = 0;
    for (size_t i = 0; i < photometry->source_count; i++) {
        Distribution table;
        if (!lamp_read_source(reading->lamp, photometry->first_source + i, reading->coder, &table,
                              reading->error)) {
            return false;
        }
        flux_lm += distribution_flux_lm(&table);
        distribution_free(&table);
    }
    if (!xml_number(&gldf->product, rated, NULL, &rated_lm, reading->error)) {
        return false;
    }
    if (fabs(flux_lm - rated_lm) > FLUX_DOUBT_SHARE * rated_lm) {
        gldf_warn(gldf, rated,
                  "the emitter is rated %g lm, but its photometry has %.0f lm and is not scaled to "
                  "that; --scale does it",
                  rated_lm, flux_lm);
    }
    return true;
}

static bool doubt_emitters(const Gldf *gldf)
{
    bool ok = true;
    for (const XmlElement *emitter = xml_child(gldf->emitters, "Emitter"); ok && emitter;
         emitter = xml_next(emitter)) {
        const XmlElement *light = light_of(gldf, emitter);
        ok = doubt_rotation(gldf, xml_child(light, "Rotation"));
        for (const XmlElement *part = first_part_of(gldf, light); ok && part;
             part = next_part(part)) {
            ok = doubt_rated_flux(gldf, part);
        }
    }
    return ok;
}

/* Walks through all the elements inside `top`. */
static const XmlElement *next_inside(const XmlElement *top, const XmlElement *element)
{
    if (element->first_child) {
        return element->first_child;
    }
    while (element != top && !element->next) {
        element = element->parent;
    }
    return element == top ? NULL : element->next;
}

/* The weights of a variant's mode, or NULL after an error. */
static float *add_mode(const Gldf *gldf, const XmlElement *variant)
{
    Reading *reading = gldf->reading;
    Span name = span_of(attribute_or_blank(variant, "id"));
    if (name.size == 0 || span_is(name, MODE_ALL) || lamp_find_mode(reading->lamp, name.start)) {
        (void)gldf_fail(gldf, variant,
                        "a variant needs an id of its own, other than \"" MODE_ALL "\"");
        return NULL;
    }
    float *weights = lamp_add_mode(reading->lamp, name, reading->error);
    if (!weights) {
        (void)reading_place_failure(reading, 0);
    }
    return weights;
}

/* Lights the emitter that `reference` names. The variant gets its mode with its first light. */
static bool light_emitter(const Gldf *gldf, const XmlElement *variant, const XmlElement *reference,
                          float **weights)
{
    const char *id = xml_attribute(reference, "emitterId");
    const XmlElement *emitter = find_by_id(gldf->emitters, "Emitter", id);
    const XmlElement *part = first_part_of(gldf, light_of(gldf, emitter));
    bool is_whole = part || xml_child(emitter, "SensorEmitter") || xml_child(emitter, "Sensor");
    for (; part; part = next_part(part)) {
        const Photometry *photometry = photometry_of(gldf, part);
        is_whole &= photometry != NULL;
        if (photometry && !*weights) {
            *weights = add_mode(gldf, variant);
            if (!*weights) {
                return false;
            }
        }
        for (size_t i = 0; photometry && i < photometry->source_count; i++) {
            (*weights)[photometry->first_source + i] = 1;
        }
    }
    if (!is_whole) {
        gldf_warn(gldf, reference,
                  "the variant \"%.60s\" lacks light of the emitter \"%.60s\", for which no "
                  "photometry is found",
                  attribute_or_blank(variant, "id"), id);
    }
    return true;
}

static bool add_variant(const Gldf *gldf, const XmlElement *variant)
{
    float *weights = NULL;
    for (const XmlElement *at = variant; at; at = next_inside(variant, at)) {
        if (xml_attribute(at, "emitterId") && !light_emitter(gldf, variant, at, &weights)) {
            return false;
        }
    }
    return true;
}

static bool add_variants(const Gldf *gldf, const XmlElement *variants)
{
    for (const XmlElement *item = xml_child(variants, "Variant"); item; item = xml_next(item)) {
        if (!add_variant(gldf, item)) {
            return false;
        }
    }
    reading_warn(gldf->reading, 0, "its %zu photometries are sources, and may be alternatives; %s",
                 gldf->photometries.count,
                 gldf->reading->lamp->modes.count > 0 ? "--mode picks a variant of the product"
                                                      : "they add up unless --weights picks one");
    return true;
}

static void note(const Gldf *gldf, const char *key, const XmlElement *element)
{
    if (xml_text(element).size > 0) {
        lamp_add_note(gldf->reading->lamp, -1, span_of(key), xml_text(element));
    }
}

static bool read_product(Gldf *gldf)
{
    const XmlElement *root = gldf->product.root;
    const XmlElement *general = xml_child(root, "GeneralDefinitions");
    const XmlElement *photometries = xml_child(general, "Photometries");
    const XmlElement *product = xml_child(root, "ProductDefinitions");
    const XmlElement *about = xml_child(product, "ProductMetaData");
    gldf->files = xml_child(general, "Files");
    gldf->light_sources = xml_child(general, "LightSources");
    gldf->emitters = xml_child(general, "Emitters");
    note(gldf, "Manufacturer", xml_child(xml_child(root, "Header"), "Manufacturer"));
    note(gldf, "Name", xml_child(xml_child(about, "Name"), "Locale"));
    note(gldf, "ProductNumber", xml_child(xml_child(about, "ProductNumber"), "Locale"));
    return check_count(gldf, gldf->files) && check_count(gldf, photometries) &&
           check_count(gldf, gldf->light_sources) && check_count(gldf, gldf->emitters) &&
           read_photometries(gldf, photometries) && doubt_emitters(gldf) &&
           (gldf->photometries.count == 1 || add_variants(gldf, xml_child(product, "Variants")));
}

static bool gldf_read(Reading *reading, Span bytes)
{
    Gldf gldf = {.reading = reading};
    Member product = {0};
    bool ok = archive_open(&gldf.archive, bytes, reading->path, reading->error) &&
              archive_read_xml(&gldf.archive, PRODUCT, (XmlStream){0}, &product, &gldf.product,
                               reading->error) &&
              read_product(&gldf);
    free(gldf.photometries.items);
    xml_free(&gldf.product);
    member_free(&product);
    archive_close(&gldf.archive);
    return ok;
}

const Reader gldf_reader = {.is_binary = true, .matches = gldf_matches, .read = gldf_read};
