/* XML as a tree in memory, through expat. No entity is expanded, and no other file or URL is read:
 * a document that declares either is refused. Names are kept without their namespace prefixes. */
#ifndef LID_XML_H
#define LID_XML_H

#include "base/error.h"
#include "formats/base/span.h"

/* Real documents nest about ten deep, and their trees take about twice their own size. */
enum {
    MAX_XML_MIB = 512,
    MAX_XML_TREE_MIB = 512,
    MAX_XML_DEPTH = 128
};

typedef struct XmlElement {
    const char *name;
    const char *const *attributes; /* name, value, name, value, ..., NULL */
    const char *text;              /* as written; empty in an element that has children */
    size_t line;
    struct XmlElement *parent, *first_child, *next;
} XmlElement;

typedef struct XmlDocument {
    const char *path; /* for messages */
    const XmlElement *root;
    struct XmlBlock *memory;
} XmlDocument;

/* `text` is UTF-8, as text_decode gives it, whatever it declares. The document does not point into
 * it. Free the document whatever this returns. */
bool xml_parse(XmlDocument *document, Span text, const char *path, lid_error *error);
void xml_free(XmlDocument *document);

/* Takes the many elements of one name, such as a table's rows, so that they need not all be held.
 * Each is handed over when it is complete, and then dropped. Its parents stay in the tree. */
typedef struct XmlStream {
    const char *name;
    bool (*take)(void *context, const XmlElement *element, lid_error *error);
    void *context;
} XmlStream;

bool xml_parse_streaming(XmlDocument *document, Span text, XmlStream stream, const char *path,
                         lid_error *error);

/* The size of the blanks, comments and declarations that the text starts with. */
size_t xml_prologue_size(Span text);

/* The name of the first element, found with no parsing. Empty if the text is no XML. */
Span xml_root_name(Span text);

/* These take NULL for an element, so calls can be chained. The first four give NULL for none. */
const XmlElement *xml_child(const XmlElement *parent, const char *name);
const XmlElement *xml_next(const XmlElement *element); /* the next sibling of the same name */
const XmlElement *
xml_after(const XmlElement *element); /* the next in the file that is not within it */
const char *xml_attribute(const XmlElement *element, const char *name);
bool xml_attribute_is(const XmlElement *element, const char *name, const char *value);
Span xml_text(const XmlElement *element); /* with no blanks or line ends round it */

#define XML_FOR_EACH(child, parent, name)                                                          \
    for (const XmlElement *(child) = xml_child(parent, name); (child); (child) = xml_next(child))

#define xml_fail(error, document, element, ...)                                                    \
    lid_fail(error, (document)->path, (element)->line, __VA_ARGS__)

/* A finite number from an attribute, or from the text if `attribute` is NULL. */
bool xml_number(const XmlDocument *document, const XmlElement *element, const char *attribute,
                double *value, lid_error *error);

/* The same, but where the element or the attribute is missing, the value stays as it is. */
bool xml_optional_number(const XmlDocument *document, const XmlElement *element,
                         const char *attribute, double *value, lid_error *error);

#endif
