/* A road network as plain data, in OpenDRIVE's terms: s runs along a road's reference line as seen
 * from above, and t to its left along the banked surface.
 *
 * To build one in code: zero a RoadNetwork, fill its lists with LIST_PUSH in the order of s, call
 * network_finish, and at last network_free, which frees every list and id. */
#ifndef LID_NETWORK_H
#define LID_NETWORK_H

#include "base/error.h"
#include "base/list.h"
#include "base/maths.h"
#include "world/roads/plan_curve.h"
#include "world/roads/space.h"

typedef enum MarkColour {
    MARK_WHITE,
    MARK_YELLOW,
    MARK_BLUE,
    MARK_GREEN,
    MARK_RED,
    MARK_ORANGE,
    MARK_VIOLET,
    MARK_BLACK
} MarkColour;

/* One painted line. Double lines and default dashes are already resolved into these. */
typedef struct MarkLine {
    double t_offset_m; /* of its middle, to the left of the lane's outer edge */
    double width_m;
    double first_s_m;     /* the road's s where the first dash starts */
    double dash_m, gap_m; /* a gap of 0 is a solid line */
    MarkColour colour;
} MarkLine;

enum {
    MAX_MARK_LINES = 4
};

/* What lies on a lane's outer edge from s_m to the next mark, or to the section's end. */
typedef struct RoadMark {
    double s_m;
    bool is_kerb;
    size_t line_count;
    MarkLine lines[MAX_MARK_LINES];
} RoadMark;

typedef enum LaneKind {
    LANE_DRIVING,  /* ramps, entries and exits too */
    LANE_SHOULDER, /* paved, but not for our traffic: also parking, border, cycle and bus lanes */
    LANE_SIDEWALK,
    LANE_KERB,
    LANE_MEDIAN,
    LANE_NONE /* a verge, or a gap between other lanes */
} LaneKind;

/* How far a lane's edges are raised. It blends into the next record along s. */
typedef struct LaneHeight {
    double s_m, inner_m, outer_m;
} LaneHeight;

typedef struct Lane {
    int id; /* 1, 2, ... to the left, and -1, -2, ... to the right; 0 has marks but no width */
    LaneKind kind;
    bool is_level;    /* it stays flat, whatever the banking and shape */
    bool is_reversed; /* its traffic goes against the road's rule */
    bool is_two_way;
    int predecessor, successor; /* the lane's id at lower and at higher s, or 0 for none given */
    Profile widths, borders;    /* in the road's s. Borders count only where there are no widths. */
    LIST_OF(LaneHeight) heights;
    LIST_OF(RoadMark) marks;
} Lane;

enum {
    MAX_LANES_PER_SIDE = 64
};

/* network_finish sorts the lanes from right to left, adds lane 0 if it is missing, and sets end_m
 * and `centre`. So lanes.items[centre + n] is the nth lane to the left. */
typedef struct LaneSection {
    double s_m, end_m;
    LIST_OF(Lane) lanes;
    size_t centre;
} LaneSection;

/* Height added to the surface, as a profile in t. It blends into the next one along s. */
typedef struct CrossShape {
    double s_m;
    Profile heights;
} CrossShape;

typedef enum ObjectKind {
    OBJECT_OTHER,
    OBJECT_POLE,
    OBJECT_GUIDE_POST, /* a delineator, with reflectors */
    OBJECT_RAIL,       /* a guard rail: a steel band at the top of its height */
    OBJECT_BARRIER,    /* a wall or a fence */
    OBJECT_TREE,
    OBJECT_BUSH, /* hedges too */
    OBJECT_BUILDING,
    OBJECT_STREET_LAMP,
    OBJECT_GANTRY
} ObjectKind;

/* A corner of an outline, or a point of a strip or a tube: its place in the world, and its size
 * there. */
typedef struct ObjectCorner {
    Vec3d foot_m;
    Vec3d up;                 /* the unit vector along which its height runs */
    double height_m, width_m; /* an outline has no width, and a tube no height */
} ObjectCorner;

typedef enum ObjectShape {
    SHAPE_BOX,      /* length, width and height, centred over the axes' origin */
    SHAPE_CYLINDER, /* the same, with length and width both its diameter */
    SHAPE_OUTLINE,  /* a prism on a closed polygon, counter-clockwise from above; may be concave */
    SHAPE_STRIP, /* a wall or rail through its corners: a continuous repeat, or an open outline */
    SHAPE_TUBE   /* round, with its axis through its corners: one line of a skeleton */
} ObjectShape;

/* Repeats are already laid out, and missing sizes filled in with usual ones for the kind. */
typedef struct RoadObject {
    ObjectKind kind;
    ObjectShape shape;
    double s_m, t_m;
    WorldPose axes; /* at its foot */
    double length_m, width_m, height_m;
    LIST_OF(ObjectCorner) corners;
} RoadObject;

typedef enum SignalKind {
    SIGNAL_PLATE,    /* a rectangle: information, or of unknown meaning */
    SIGNAL_ROUND,    /* a limit or a ban */
    SIGNAL_WARNING,  /* a triangle, point up */
    SIGNAL_GIVE_WAY, /* a triangle, point down */
    SIGNAL_STOP,     /* an octagon */
    SIGNAL_TRAFFIC_LIGHT
} SignalKind;

typedef struct RoadSignal {
    SignalKind kind;
    double s_m, t_m; /* where it stands, which need not be where it applies */
    WorldPose axes;  /* at the middle of the lower edge; `forward` points out of the face */
    double width_m, height_m;
    double above_road_m; /* of the lower edge */
} RoadSignal;

typedef enum RoadEnd {
    ROAD_START,
    ROAD_END
} RoadEnd;

typedef enum LinkKind {
    LINK_NONE,
    LINK_ROAD,
    LINK_JUNCTION
} LinkKind;

typedef struct RoadLink {
    LinkKind kind;
    size_t index;    /* in the network's roads or junctions */
    RoadEnd contact; /* the end of the other road that is met */
} RoadLink;

typedef struct Roadway {
    char *id;
    size_t line; /* in its file, for messages */
    double length_m;
    bool is_left_hand; /* positive lanes drive towards growing s */
    bool is_in_junction;
    RoadLink links[2]; /* by RoadEnd */
    LIST_OF(PlanCurve) curves;
    Profile elevation, banking, lane_offset; /* banking is in radians, and lifts the left side */
    Profile crossfall_left, crossfall_right; /* radians, falling away from the reference line */
    LIST_OF(CrossShape) shapes;
    LIST_OF(LaneSection) sections;
    LIST_OF(RoadObject) objects;
    LIST_OF(RoadSignal) signals;
} Roadway;

/* One way from a lane into a lane of a junction's road, or in a direct junction of any road. */
typedef struct Connection {
    size_t from_road, to_road;
    int from_lane, to_lane; /* both 0 where the file links no lanes */
    RoadEnd contact;        /* of to_road */
} Connection;

typedef struct Junction {
    char *id;
    LIST_OF(Connection) connections;
} Junction;

typedef struct RoadNetwork {
    LIST_OF(Roadway) roads;
    LIST_OF(Junction) junctions;
    Vec3d offset_m; /* the header's offset to the georeference, which no coordinate here includes */
    double offset_heading_rad;
} RoadNetwork;

/* Prepares each road for the functions of road.h. Fails only for lack of memory. */
bool network_finish(RoadNetwork *network, lid_error *error);
void network_free(RoadNetwork *network);

/* The same for one road, which needs at least one curve and one section. */
bool road_finish(Roadway *road, lid_error *error);
void road_free(Roadway *road);

/* Makes every road's traffic keep to the left. Lanes, marks and signs stay where they are. */
void network_keep_left(RoadNetwork *network);

const Roadway *network_find_road(const RoadNetwork *network, const char *id); /* or NULL */

#endif
