/* Turns a <roadMark> into painted lines. */
#include "formats/base/choice.h"
#include "formats/opendrive/reader.h"

/* For files that give none: the widths of German country roads, and a common pattern. */
#define STANDARD_WIDTH_M 0.12
#define BOLD_WIDTH_M 0.25
#define DASH_M 3.0
#define GAP_M 6.0

/* Botts' dots are 4 inches across and 4 feet apart. */
#define DOT_M 0.1
#define DOT_GAP_M 1.1

#define MAX_MARK_WIDTH_M 100.0
#define SHORTEST_PERIOD_M 0.1 /* finer dashes are drawn as a solid line */

#define COLOUR_NAMES "white|yellow|blue|green|red|orange|violet|black"

static MarkColour colour_of(const XmlElement *element, MarkColour otherwise)
{
    int colour = choice_find(COLOUR_NAMES, attribute_text(element, "color"));
    return colour >= 0 ? (MarkColour)colour : otherwise;
}

static bool read_width(Reader *reader, const XmlElement *element, double *width_m)
{
    double written_m = 0;
    bool ok = read_optional(reader, element, "width", MAX_MARK_WIDTH_M, &written_m);
    *width_m = written_m > 0 ? written_m : *width_m;
    return ok;
}

/* A <line> of a <type> repeats, and one of an <explicit> is painted once. */
static bool read_line(Reader *reader, const XmlElement *element, MarkLine line, RoadMark *mark)
{
    double delay_m = 0;
    line.gap_m = strcmp(element->parent->name, "explicit") == 0 ? MAX_ROAD_LENGTH_M : 0;
    line.colour = colour_of(element, line.colour);
    if (!read_width(reader, element, &line.width_m) ||
        !read_optional(reader, element, "length", MAX_COORDINATE_M, &line.dash_m) ||
        !read_optional(reader, element, "space", MAX_COORDINATE_M, &line.gap_m) ||
        !read_optional(reader, element, "tOffset", MAX_MARK_WIDTH_M, &line.t_offset_m) ||
        !read_optional(reader, element, "sOffset", MAX_ROAD_LENGTH_M, &delay_m)) {
        return false;
    }
    line.first_s_m += delay_m;
    if (line.gap_m < 0 || line.dash_m + line.gap_m < SHORTEST_PERIOD_M) {
        line.gap_m = 0;
    }
    if (mark->line_count == MAX_MARK_LINES || (line.gap_m > 0 && line.dash_m <= 0)) {
        leave_out(&reader->left_out, OMIT_MARK, element);
    } else {
        mark->lines[mark->line_count++] = line;
    }
    return true;
}

static MarkLine with_pattern(MarkLine line, Span pattern)
{
    if (span_is(pattern, "broken")) {
        line.dash_m = DASH_M;
        line.gap_m = GAP_M;
    }
    return line;
}

/* A pair is named from the inside outwards, and on the centre lane from left to right. */
static bool add_named_lines(Span type, int lane_id, MarkLine line, RoadMark *mark)
{
    Span second = type;
    Span first = span_take_until(&second, ' ');
    if (span_is(type, "botts dots")) {
        mark->lines[mark->line_count++] =
            (MarkLine){0, DOT_M, line.first_s_m, DOT_M, DOT_GAP_M, line.colour};
    } else if (span_is_one_of(first, "solid broken") && second.size == 0) {
        mark->lines[mark->line_count++] = with_pattern(line, first);
    } else if (span_is_one_of(first, "solid broken") && span_is_one_of(second, "solid broken")) {
        line.t_offset_m = lane_id > 0 ? -line.width_m : line.width_m;
        mark->lines[mark->line_count++] = with_pattern(line, first);
        line.t_offset_m = -line.t_offset_m;
        mark->lines[mark->line_count++] = with_pattern(line, second);
    }
    return mark->line_count > 0;
}

bool read_mark(Reader *reader, const Record *record, int lane_id, RoadMark *mark)
{
    const XmlElement *element = record->element;
    Span type = attribute_text(element, "type");
    mark->is_kerb = span_is(type, "curb");
    if (span_is_one_of(type, "none curb grass edge")) {
        return true;
    }
    bool is_bold = span_is(attribute_text(element, "weight"), "bold");
    MarkLine line = {.width_m = is_bold ? BOLD_WIDTH_M : STANDARD_WIDTH_M,
                     .first_s_m = record->start_m,
                     .colour = colour_of(element, MARK_WHITE)};
    if (!read_width(reader, element, &line.width_m)) {
        return false;
    }
    leave_out_each(&reader->left_out, OMIT_SWAY, element, "sway");
    const XmlElement *first = xml_child(xml_child(element, "type"), "line");
    first = first ? first : xml_child(xml_child(element, "explicit"), "line");
    for (const XmlElement *child = first; child; child = xml_next(child)) {
        if (!read_line(reader, child, line, mark)) {
            return false;
        }
    }
    if (!first && !add_named_lines(type, lane_id, line, mark) && type.size > 0) {
        leave_out(&reader->left_out, OMIT_MARK, element);
    }
    return true;
}
