#include "formats/workbook/styles.h"

#include "formats/tables/cells/cell_units.h"
#include "formats/tables/cells/csv_units.h"

enum {
    MAX_FORMAT_ID = 4096 /* a workbook's own formats count from 164, and Excel allows about 250 */
};

/* A format's code, such as 0.0% or dd/mm/yyyy. Text in it is quoted or escaped, and colours and
 * conditions stand in brackets. */
static StyleKind kind_of_code(const char *code)
{
    Span rest = span_of(code ? code : "");
    while (rest.size > 0) {
        if (span_take_prefix(&rest, "General")) {
            return STYLE_PLAIN;
        }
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

/* The fixed text that a format shows with a positive number. */
typedef struct Literal {
    char text[64];
    size_t size;
    bool shows_thousands; /* a comma after the last digit divides what is shown by 1000 */
} Literal;

static Literal literal_of_code(Span rest)
{
    Literal literal = {0};
    while (rest.size > 0 && rest.start[0] != ';') {
        Span piece = {rest.start, 0};
        if (span_take_prefix(&rest, "\"")) {
            piece = span_take_until(&rest, '"');
        } else if (span_take_prefix(&rest, "[$")) {
            Span currency = span_take_until(&rest, ']');
            piece = span_take_until(&currency, '-');
        } else if (span_take_prefix(&rest, "[")) {
            span_take_until(&rest, ']');
        } else if (span_take_prefix(&rest, "_") || span_take_prefix(&rest, "*") ||
                   span_take_prefix(&rest, "E+") || span_take_prefix(&rest, "E-")) {
            rest = span_skip(rest, 1);
        } else if (strchr("0#?.,", rest.start[0])) {
            literal.shows_thousands = rest.start[0] == ',';
            rest = span_skip(rest, 1);
        } else if (!span_take_prefix(&rest, "General")) {
            span_take_prefix(&rest, "\\");
            piece = (Span){rest.start, rest.size > 0};
            rest = span_skip(rest, 1);
        }
        if (literal.size + piece.size <= sizeof literal.text) {
            memcpy(literal.text + literal.size, piece.start, piece.size);
            literal.size += piece.size;
        }
    }
    return literal;
}

/* Text that is no unit, such as the sides in 0.0"R";0.0"L", does not change what is stored. */
static NumberStyle style_of_code(const char *code)
{
    Literal literal = literal_of_code(span_of(code ? code : ""));
    Span shown = span_trim((Span){literal.text, literal.size});
    shown = label_bracket(shown).size > 0 ? label_bracket(shown) : shown;
    Span unit = span_take_until(&shown, ' '); /* of "lx at 25 m" */
    if (literal.shows_thousands && !span_take_prefix(&unit, "k")) {
        unit.size = 0;
    }
    NumberStyle style = {kind_of_code(code)};
    if (style.kind == STYLE_PLAIN && unit.size < sizeof style.unit &&
        (known_unit(unit) || span_is(unit, "%"))) {
        memcpy(style.unit, unit.start, unit.size);
    }
    return style;
}

/* ECMA-376 part 1, 18.8.30. The ranges from 27 and from 50 are East Asian dates. */
static StyleKind built_in_kind(size_t id)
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
    NumberStyle *by_id = calloc(MAX_FORMAT_ID, sizeof *by_id);
    if (!by_id) {
        return false;
    }
    for (size_t id = 0; id < MAX_FORMAT_ID; id++) {
        by_id[id].kind = built_in_kind(id);
    }
    XML_FOR_EACH (format, xml_child(root, "numFmts"), "numFmt") {
        by_id[format_id_of(format)] = style_of_code(xml_attribute(format, "formatCode"));
    }
    by_id[0] = (NumberStyle){STYLE_PLAIN};
    bool ok = true;
    XML_FOR_EACH (style, xml_child(root, "cellXfs"), "xf") {
        ok = ok && LIST_PUSH(*styles, by_id[format_id_of(style)]);
    }
    free(by_id);
    return ok;
}
