#include "formats/base/xml.h"

#include "base/maths.h"
#include "formats/base/buffer.h"

#include <expat.h>
#include <stdlib.h>

enum {
    MIB = 1 << 20,
    BLOCK_BYTES = 1 << 16,
    PIECE_BYTES = 1 << 20 /* expat copies what it is given, so it gets the text in pieces */
};

/* The tree is allocated from a stack of memory blocks. That makes it quick to build, and quick to
 * drop its newest elements. */
typedef struct XmlBlock {
    struct XmlBlock *older;
    size_t size, used;
    size_t total_size; /* with the older blocks */
    char bytes[];
} XmlBlock;

typedef struct OpenElement {
    XmlElement *element, *last_child;
    bool has_children;
    XmlBlock *block; /* the top of the stack of blocks before the element began */
    size_t block_used;
} OpenElement;

typedef struct Builder {
    XmlDocument *document;
    XmlStream stream;
    lid_error *error;
    XML_Parser parser;
    OpenElement open[MAX_XML_DEPTH + 1]; /* the first stands above the root */
    size_t depth;
    Buffer text;
    bool has_failed;
} Builder;

/* Expat 2.9 deprecates the counters that may have only 32 bits. */
#if XML_MAJOR_VERSION == 2 && XML_MINOR_VERSION < 9
#define XML_GetCurrentLineNumber64 XML_GetCurrentLineNumber
#define XML_GetCurrentColumnNumber64 XML_GetCurrentColumnNumber
#endif

static size_t current_line(const Builder *builder)
{
    return XML_GetCurrentLineNumber64(builder->parser);
}

static void stop(Builder *builder)
{
    builder->has_failed = true;
    XML_StopParser(builder->parser, XML_FALSE);
}

static bool add_block(Builder *builder, size_t size)
{
    XmlDocument *document = builder->document;
    size_t total_size = size + (document->memory ? document->memory->total_size : 0);
    if (total_size > (size_t)MAX_XML_TREE_MIB * MIB) {
        return lid_fail_as(LID_ERROR_LIMIT, builder->error, document->path, current_line(builder),
                           "the XML swells past the limit of %d MiB", MAX_XML_TREE_MIB);
    }
    XmlBlock *block = malloc(sizeof *block + size);
    if (!block) {
        return lid_fail_memory(builder->error);
    }
    *block = (XmlBlock){document->memory, size, 0, total_size};
    document->memory = block;
    return true;
}

static void drop_blocks_after(XmlDocument *document, const XmlBlock *kept)
{
    while (document->memory != kept) {
        XmlBlock *older = document->memory->older;
        free(document->memory);
        document->memory = older;
    }
}

static void *allocate(Builder *builder, size_t size)
{
    size += -size % alignof(XmlElement);
    XmlBlock *block = builder->document->memory;
    if (size > block->size - block->used) {
        if (!add_block(builder, MAX(size, (size_t)BLOCK_BYTES))) {
            return NULL;
        }
        block = builder->document->memory;
    }
    block->used += size;
    return block->bytes + block->used - size;
}

static const char *copy_text(Builder *builder, const char *text)
{
    size_t size = strlen(text) + 1;
    char *copy = allocate(builder, size);
    return copy ? memcpy(copy, text, size) : NULL;
}

/* "xmlns:r" keeps its prefix, so that it is not taken for an attribute "r". */
static const char *without_prefix(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon && strncmp(name, "xmlns:", strlen("xmlns:")) != 0 ? colon + 1 : name;
}

static const char *const *copy_attributes(Builder *builder, const char **attributes)
{
    size_t count = 0;
    while (attributes[count]) {
        count++;
    }
    const char **copies = allocate(builder, (count + 1) * sizeof *copies);
    if (!copies) {
        return NULL;
    }
    for (size_t i = 0; i < count; i++) {
        copies[i] = copy_text(builder, i % 2 == 0 ? without_prefix(attributes[i]) : attributes[i]);
        if (!copies[i]) {
            return NULL;
        }
    }
    copies[count] = NULL;
    return copies;
}

static bool open_element(Builder *builder, const char *name, const char **attributes)
{
    if (builder->depth == MAX_XML_DEPTH) {
        return lid_fail_as(LID_ERROR_LIMIT, builder->error, builder->document->path,
                           current_line(builder), "elements nest past the limit of %d levels",
                           MAX_XML_DEPTH);
    }
    XmlBlock *block = builder->document->memory;
    OpenElement opened = {.block = block, .block_used = block->used};
    XmlElement *element = opened.element = allocate(builder, sizeof *element);
    if (!element) {
        return false;
    }
    OpenElement *parent = &builder->open[builder->depth];
    parent->has_children = true;
    *element = (XmlElement){.name = copy_text(builder, without_prefix(name)),
                            .attributes = copy_attributes(builder, attributes),
                            .text = "",
                            .line = current_line(builder),
                            .parent = parent->element};
    builder->open[++builder->depth] = opened;
    buffer_truncate(&builder->text, 0);
    return element->name && element->attributes;
}

static bool hand_over(Builder *builder, const OpenElement *closed)
{
    bool ok = builder->stream.take(builder->stream.context, closed->element, builder->error);
    drop_blocks_after(builder->document, closed->block);
    closed->block->used = closed->block_used;
    return ok;
}

static bool close_element(Builder *builder)
{
    const OpenElement *closed = &builder->open[builder->depth--];
    OpenElement *parent = &builder->open[builder->depth];
    XmlElement *element = closed->element;
    if (!closed->has_children && builder->text.count > 0) {
        element->text = copy_text(builder, buffer_text(&builder->text));
    }
    if (!element->text || !buffer_check(&builder->text, builder->error)) {
        return false;
    }
    if (!parent->element) {
        builder->document->root = element;
        return true;
    }
    if (builder->stream.name && strcmp(element->name, builder->stream.name) == 0) {
        return hand_over(builder, closed);
    }
    *(parent->last_child ? &parent->last_child->next : &parent->element->first_child) = element;
    parent->last_child = element;
    return true;
}

static void on_start(void *context, const char *name, const char **attributes)
{
    Builder *builder = context;
    if (!builder->has_failed && !open_element(builder, name, attributes)) {
        stop(builder);
    }
}

static void on_end(void *context, const char *name)
{
    (void)name;
    Builder *builder = context;
    if (!builder->has_failed && !close_element(builder)) {
        stop(builder);
    }
}

static void on_text(void *context, const char *text, int size)
{
    Builder *builder = context;
    if (!builder->open[builder->depth].has_children) {
        buffer_add(&builder->text, text, (size_t)size);
    }
}

/* Entities can only be declared in a DOCTYPE, or in a file that it names. */
static void on_doctype(void *context, const char *name, const char *system_id,
                       const char *public_id, int has_declarations)
{
    (void)name;
    Builder *builder = context;
    if (system_id || public_id || has_declarations) {
        lid_error_set(builder->error, LID_ERROR_INPUT, builder->document->path,
                      current_line(builder),
                      "a DOCTYPE may bring in entities and other files, which are never read; "
                      "remove it");
        stop(builder);
    }
}

static bool fail_as_malformed(const Builder *builder)
{
    enum XML_Error code = XML_GetErrorCode(builder->parser);
    const XmlElement *open = builder->open[builder->depth].element;
    const char *path = builder->document->path;
    if (code == XML_ERROR_NO_MEMORY) {
        return lid_fail_memory(builder->error);
    }
    if (open && (code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN)) {
        return lid_fail(builder->error, path, current_line(builder),
                        "the file is cut short: <%.60s> of line %zu is not closed", open->name,
                        open->line);
    }
    return lid_fail(builder->error, path, current_line(builder), "broken XML in column %zu: %s",
                    (size_t)XML_GetCurrentColumnNumber64(builder->parser) + 1,
                    XML_ErrorString(code));
}

/* Real files have a licence before the XML declaration, or a rule of dashes in it, and XML allows
 * neither. We need nothing of the prologue, so expat gets blanks that keep its lines and columns.
 */
static bool feed_blanks_for(Builder *builder, Span prologue)
{
    char blanks[256];
    while (prologue.size > 0) {
        size_t size = MIN(prologue.size, sizeof blanks);
        for (size_t i = 0; i < size; i++) {
            bool ends_line = prologue.start[i] == '\n' || prologue.start[i] == '\r';
            blanks[i] = (char)(ends_line ? prologue.start[i] : ' ');
        }
        if (XML_Parse(builder->parser, blanks, (int)size, false) != XML_STATUS_OK) {
            return fail_as_malformed(builder);
        }
        prologue = span_skip(prologue, size);
    }
    return true;
}

static bool feed_parser(Builder *builder, Span text)
{
    XML_SetUserData(builder->parser, builder);
    XML_SetElementHandler(builder->parser, on_start, on_end);
    XML_SetCharacterDataHandler(builder->parser, on_text);
    XML_SetStartDoctypeDeclHandler(builder->parser, on_doctype);
    Span prologue = {text.start, xml_prologue_size(text)};
    if (!feed_blanks_for(builder, prologue)) {
        return false;
    }
    text = span_skip(text, prologue.size);
    do {
        size_t size = MIN(text.size, (size_t)PIECE_BYTES);
        if (XML_Parse(builder->parser, text.start, (int)size, size == text.size) != XML_STATUS_OK) {
            return !builder->has_failed && fail_as_malformed(builder);
        }
        text = span_skip(text, size);
    } while (text.size > 0);
    return true;
}

bool xml_parse_streaming(XmlDocument *document, Span text, XmlStream stream, const char *path,
                         lid_error *error)
{
    *document = (XmlDocument){.path = path};
    if (text.size > (size_t)MAX_XML_MIB * MIB) {
        return lid_fail_as(LID_ERROR_LIMIT, error, path, 0, "past the limit of %d MiB of XML",
                           MAX_XML_MIB);
    }
    Builder builder = {document, stream, error, XML_ParserCreate("UTF-8")};
    if (!builder.parser) {
        return lid_fail_memory(error);
    }
    bool ok = add_block(&builder, BLOCK_BYTES) && feed_parser(&builder, text);
    XML_ParserFree(builder.parser);
    buffer_free(&builder.text);
    return ok;
}

bool xml_parse(XmlDocument *document, Span text, const char *path, lid_error *error)
{
    return xml_parse_streaming(document, text, (XmlStream){0}, path, error);
}

void xml_free(XmlDocument *document)
{
    drop_blocks_after(document, NULL);
    *document = (XmlDocument){0};
}
