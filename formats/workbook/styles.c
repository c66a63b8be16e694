#include "formats/workbook/styles.h"

enum {
    MAX_FORMAT_ID = 4096 /* a workbook's own formats count from 164, and Excel allows about 250 */
};

/* A format's code, such as 0.0% or dd/mm/yyyy. Text in it is quoted or escaped, and colours and
 * conditions stand in brackets. */
static NumberStyle style_of_code(const char *code)
{
    Span rest = span_of(code ? code : "");
    while (rest.size > 0) {
        char c = to_lower(rest.start[0]);
        rest = span_skip(rest, 1);
        if (c == '"' || c == '[') {
            span_take_until(&rest, c == '"' ? '"' : ']');
        } else if (strchr("\\_*", c)) {
            rest = span_skip(rest, rest.size > 0);
        } else if (c == '%') {
            return STYLE_PERCENT;
        } else if (strchr("0#?", c) && !span_has(rest, '%')) {
            return STYLE_PLAIN;
        } else if (strchr("dmyhs", c)) {
            return STYLE_DATE;
        }
    }
    return STYLE_PLAIN;
}

/* ECMA-376 part 1, 18.8.30. The ranges from 27 and from 50 are East Asian dates. */
static NumberStyle built_in_style(size_t id)
{
    if (id == 9 || id == 10) {
        return STYLE_PERCENT;
    }
    bool is_date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) ||
                   (id >= 50 && id <= 58);
    return is_date ? STYLE_DATE : STYLE_PLAIN;
}

/* 0, the plain format, where there is no usable id. */
static size_t format_id_of(const XmlElement *element)
{
    const char *text = xml_attribute(element, "numFmtId");
    size_t id = text ? strtoul(text, NULL, 10) : 0;
    return id < MAX_FORMAT_ID ? id : 0;
}

bool styles_read(NumberStyles *styles, const XmlElement *root)
{
    NumberStyle by_id[MAX_FORMAT_ID];
    for (size_t id = 0; id < MAX_FORMAT_ID; id++) {
        by_id[id] = built_in_style(id);
    }
    XML_FOR_EACH (format, xml_child(root, "numFmts"), "numFmt") {
        by_id[format_id_of(format)] = style_of_code(xml_attribute(format, "formatCode"));
    }
    by_id[0] = STYLE_PLAIN;
    XML_FOR_EACH (style, xml_child(root, "cellXfs"), "xf") {
        if (!LIST_PUSH(*styles, by_id[format_id_of(style)])) {
            return false;
        }
    }
    return true;
}
