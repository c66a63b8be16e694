/* Counts the things in a road file that we do not read, or that we doubt, so that the user is told
 * of them in one line. */
#ifndef LID_LEFT_OUT_H
#define LID_LEFT_OUT_H

#include "formats/base/xml.h"
#include "formats/opendrive/opendrive.h"

typedef enum Omission {
    OMIT_BRIDGE,
    OMIT_TUNNEL,
    OMIT_CRG,
    OMIT_CROSS_SECTION,
    OMIT_ELEVATION_GRID,
    OMIT_RAILWAY,
    OMIT_INCLUDE,
    OMIT_FLAT_OBJECT,
    OMIT_STRAY_OBJECT,
    OMIT_MARK,
    OMIT_SWAY,
    OMIT_BROKEN_LINK,
    OMIT_EMPTY_ROAD,
    OMIT_ROAD_END,
    OMIT_CURVED_OUTLINE,
    OMIT_GEOMETRY_PAST_END,
    /* From here on they are read as written, though the file contradicts itself. */
    FIRST_DOUBT,
    DOUBT_CURVE_LENGTH = FIRST_DOUBT,
    DOUBT_JUMP,
    OMISSION_COUNT
} Omission;

typedef struct LeftOut {
    size_t counts[OMISSION_COUNT], first_lines[OMISSION_COUNT];
} LeftOut;

void leave_out(LeftOut *left_out, Omission what, const XmlElement *element);
void leave_out_each(LeftOut *left_out, Omission what, const XmlElement *parent, const char *name);

LeftOutNote left_out_note(const LeftOut *left_out, const char *path);

#endif
