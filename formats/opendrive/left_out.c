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
    [OMIT_CURVED_OUTLINE] = {"outline made of curves", "outlines made of curves"},
    [OMIT_GEOMETRY_PAST_END] = {"geometry's part beyond its road's length",
                                "geometries' parts beyond their road's length"},
    [DOUBT_CURVE_LENGTH] = {"curve that is not as long as it says",
                            "curves that are not as long as they say"},
    [DOUBT_JUMP] = {"geometry that starts away from the end of the one before",
                    "geometries that start away from the end of the one before"},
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

/* Adds a clause such as "left out 1 tunnel (line 7), 2 bridge structures (from line 9)". */
static void add_clause(LeftOutNote *note, const LeftOut *left_out, const char *path,
                       const char *verb, Omission first, Omission end)
{
    bool is_first = true;
    for (size_t i = first; i < end; i++) {
        size_t count = left_out->counts[i];
        if (count == 0) {
            continue;
        }
        size_t used = strlen(note->text);
        if (is_first) {
            snprintf(note->text + used, sizeof note->text - used, "%.300s%s %s", used ? "" : path,
                     used ? ";" : ":", verb);
            used = strlen(note->text);
        }
        snprintf(note->text + used, sizeof note->text - used, "%s %zu %s (%sline %zu)",
                 is_first ? "" : ",", count, count == 1 ? words[i].one : words[i].many,
                 count == 1 ? "" : "from ", left_out->first_lines[i]);
        is_first = false;
    }
}

LeftOutNote left_out_note(const LeftOut *left_out, const char *path)
{
    LeftOutNote note = {0};
    add_clause(&note, left_out, path, "distances may be wrong, since it has", FIRST_DOUBT,
               OMISSION_COUNT);
    add_clause(&note, left_out, path, "left out", 0, FIRST_DOUBT);
    return note;
}
