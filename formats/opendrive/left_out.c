#include "formats/opendrive/left_out.h"

#include <stdio.h>

static const struct {
    const char *one, *many;
} words[OMISSION_COUNT] = {
    [OMIT_BRIDGE] = {"bridge structure", "bridge structures"},
    [OMIT_TUNNEL] = {"tunnel", "tunnels"},
    [OMIT_CRG] = {"OpenCRG surface", "OpenCRG surfaces"},
    [OMIT_CROSS_SECTION] = {"cross-section surface", "cross-section surfaces"},
    [OMIT_ELEVATION_GRID] = {"junction's elevation grid", "junctions' elevation grids"},
    [OMIT_RAILWAY] = {"railway switch or station", "railway switches or stations"},
    [OMIT_INCLUDE] = {"included file", "included files"},
    [OMIT_FLAT_OBJECT] = {"painted or flat object", "painted or flat objects"},
    [OMIT_STRAY_OBJECT] = {"object or sign beyond its road's end",
                           "objects or signs beyond their road's end"},
    [OMIT_MARK] = {"road mark that cannot be drawn", "road marks that cannot be drawn"},
    [OMIT_SWAY] = {"sway of a road mark", "sways of road marks"},
    [OMIT_BROKEN_LINK] = {"link to a missing road or junction",
                          "links to missing roads or junctions"},
    [OMIT_EMPTY_ROAD] = {"road with no lanes", "roads with no lanes"},
    [OMIT_ROAD_END] = {"road's end with no geometry", "roads' ends with no geometry"},
};

void leave_out(LeftOut *left_out, Omission what, const XmlElement *element)
{
    if (left_out->counts[what]++ == 0) {
        left_out->first_lines[what] = element->line;
    }
}

void leave_out_each(LeftOut *left_out, Omission what, const XmlElement *parent, const char *name)
{
    XML_FOR_EACH (element, parent, name) {
        leave_out(left_out, what, element);
    }
}

LeftOutNote left_out_note(const LeftOut *left_out, const char *path)
{
    LeftOutNote note = {0};
    for (size_t i = 0; i < OMISSION_COUNT; i++) {
        size_t count = left_out->counts[i];
        if (count == 0) {
            continue;
        }
        bool is_first = note.text[0] == '\0';
        if (is_first) {
            snprintf(note.text, sizeof note.text, "%.300s: left out", path);
        }
        size_t used = strlen(note.text);
        snprintf(note.text + used, sizeof note.text - used, "%s %zu %s (%sline %zu)",
                 is_first ? "" : ",", count, count == 1 ? words[i].one : words[i].many,
                 count == 1 ? "" : "from ", left_out->first_lines[i]);
    }
    return note;
}
