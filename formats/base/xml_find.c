/* Finding elements, attributes and numbers in a document. */
#include "formats/base/number.h"
#include "formats/base/xml.h"

static bool is_space(char c)
{
    return is_blank(c) || c == '\n' || c == '\r';
}

static Span skip_space(Span text)
{
    while (text.size > 0 && is_space(text.start[0])) {
        text = span_skip(text, 1);
    }
    return text;
}

static Span trim_space(Span text)
{
    while (text.size > 0 && is_space(text.start[text.size - 1])) {
        text.size--;
    }
    return skip_space(text);
}

/* Takes all from `opening` to `closing`, or nothing if either is missing. */
static bool take_enclosed(Span *text, const char *opening, const char *closing)
{
    Span rest = *text;
    if (!span_take_prefix(&rest, opening)) {
        return false;
    }
    for (; rest.size > 0; rest = span_skip(rest, 1)) {
        if (span_take_prefix(&rest, closing)) {
            *text = rest;
            return true;
        }
    }
    return false;
}

static Span take_local_name(Span text)
{
    Span name = {text.start, 0};
    for (size_t i = 0; i < text.size && !strchr(" \t\r\n/>[", text.start[i]); i++) {
        name = text.start[i] == ':' ? (Span){text.start + i + 1, 0}
                                    : (Span){name.start, name.size + 1};
    }
    return name;
}

size_t xml_prologue_size(Span text)
{
    Span rest = skip_space(text);
    while (take_enclosed(&rest, "<?", "?>") || take_enclosed(&rest, "<!--", "-->") ||
           span_take_prefix(&rest, "\uFEFF")) {
        rest = skip_space(rest);
    }
    return text.size - rest.size;
}

Span xml_root_name(Span text)
{
    text = span_skip(text, xml_prologue_size(text));
    bool has_tag = span_take_prefix(&text, "<!DOCTYPE") || span_take_prefix(&text, "<");
    return has_tag ? take_local_name(skip_space(text)) : span_of("");
}

static const XmlElement *first_named(const XmlElement *element, const char *name)
{
    while (element && strcmp(element->name, name) != 0) {
        element = element->next;
    }
    return element;
}

const XmlElement *xml_child(const XmlElement *parent, const char *name)
{
    return parent ? first_named(parent->first_child, name) : NULL;
}

const XmlElement *xml_next(const XmlElement *element)
{
    return element ? first_named(element->next, element->name) : NULL;
}

const XmlElement *xml_after(const XmlElement *element)
{
    while (element && !element->next) {
        element = element->parent;
    }
    return element ? element->next : NULL;
}

const char *xml_attribute(const XmlElement *element, const char *name)
{
    for (size_t i = 0; element && element->attributes[i]; i += 2) {
        if (strcmp(element->attributes[i], name) == 0) {
            return element->attributes[i + 1];
        }
    }
    return NULL;
}

bool xml_attribute_is(const XmlElement *element, const char *name, const char *value)
{
    const char *found = xml_attribute(element, name);
    return found && strcmp(found, value) == 0;
}

Span xml_text(const XmlElement *element)
{
    return trim_space(span_of(element ? element->text : ""));
}

bool xml_number(const XmlDocument *document, const XmlElement *element, const char *attribute,
                double *value, lid_error *error)
{
    const char *written = attribute ? xml_attribute(element, attribute) : element->text;
    if (!written) {
        return xml_fail(error, document, element, "<%.60s> has no attribute %s", element->name,
                        attribute);
    }
    Span text = trim_space(span_of(written));
    return number_parse(text, value) ||
           xml_fail(error, document, element, "\"%.*s\" in <%.60s%s%s> is not a number",
                    SPAN_QUOTE(text), element->name, attribute ? " " : "",
                    attribute ? attribute : "");
}

bool xml_optional_number(const XmlDocument *document, const XmlElement *element,
                         const char *attribute, double *value, lid_error *error)
{
    bool is_there = element && (!attribute || xml_attribute(element, attribute));
    return !is_there || xml_number(document, element, attribute, value, error);
}
