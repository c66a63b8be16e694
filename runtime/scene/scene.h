/* The meshes and lights to draw, as plain data; builders/build.h fills them in. A scene depends
 * only on its settings and the time. The origin moves with our car: it is on the road, midway
 * between the two lamps. */
#ifndef LID_SCENE_H
#define LID_SCENE_H

#include "core/road.h"
#include "scene/mesh.h"
#include "world/drive.h"

#define SPHERE_RADIUS_M 25.0

typedef enum SceneKind {
    SCENE_ROAD,
    SCENE_WALL,
    SCENE_SPHERE,
    SCENE_TUNNEL,
    SCENE_KIND_COUNT
} SceneKind;
#define SCENE_NAMES "road|wall|sphere|tunnel"

typedef enum Side {
    SIDE_LEFT,
    SIDE_RIGHT,
    SIDE_COUNT
} Side;

typedef struct Weather {
    double wet, mud;                /* from 0 to 1 */
    double rain_time_s, dry_time_s; /* times to reach `wet`, then to dry; 0 leaves that phase out */
    double visibility_m;            /* 0 for clear air */
} Weather;

typedef struct StreetLamps {
    bool are_on;
    double height_m, spacing_m;
    double aim_h_deg, aim_v_deg;
} StreetLamps;

/* A luminous square that faces down from PANEL_PLACE_M, to test bounce light with. */
#define PANEL_PLACE_M vector(10, 0, 3)
typedef struct Panel {
    double side_m, cd_m2;
} Panel;

typedef struct SceneSettings {
    SceneKind kind;
    double mount_height_m, mount_spacing_m;
    double aim_h_deg, aim_v_deg; /* of both lamps, from aiming or levelling */
    bool lamp_off[SIDE_COUNT];
    bool is_bare; /* nothing stands beside the road */
    double wall_distance_m;
    double albedo; /* of the sphere's and the tunnel's walls */
    Drive drive;
    Weather weather;
    StreetLamps street;
    Panel panel;
} SceneSettings;

/* Which intensity distribution a light emits. Our own two come first, in the order of Side. */
typedef enum BeamSlot {
    BEAM_LEFT,
    BEAM_RIGHT,
    BEAM_TRAFFIC,
    BEAM_STREET,
    BEAM_SLOT_COUNT
} BeamSlot;

typedef struct Light {
    Pose pose;
    BeamSlot beam;
    vec3s colour;     /* linear sRGB, with a luminance of 1 */
    float min_lx;     /* its light volume ends where the illuminance falls below this */
    bool starts_pair; /* the next light has the same axes and colour, and is drawn with it */
    bool shines_down; /* its shadow map looks at the ground, not along its axis */
} Light;

#define HEADLAMP_RADIUS_M 0.06f

/* The visible face of a lamp, drawn as a small bright sprite. It lights nothing. */
typedef struct Glow {
    Pose pose;
    vec3s colour;
    float radius_m;
    BeamSlot beam;    /* or BEAM_SLOT_COUNT for a Lambertian emitter */
    float forward_cd; /* the intensity of that emitter along its axis */
} Glow;

typedef struct Car {
    long number;
    bool is_oncoming;
    double ahead_m; /* the distance to its driver, along our lane */
    Pose pose;
    vec3s eyes_m;
} Car;

/* Each part is drawn with its own variant of the surface shader. */
typedef enum Part {
    PART_PROPS,    /* these cast shadows */
    PART_BACKDROP, /* these do not */
    PART_LUMINOUS,
    PART_WALL,
    PART_SPHERE,
    PART_GROUND,
    PART_COUNT
} Part;

/* The centre line of our lane: straight, or an arc of a circle. */
typedef struct Road {
    double travelled_m;
    double curvature_per_m; /* positive to the left */
} Road;

/* Each light has a shadow map of 1 MB and a draw call, so their number is limited. A car has two
 * lights and four glows. The one spare street lamp is for a row with a lamp exactly on each end. */
enum {
    MAX_CARS = 8,
    MAX_STREET_LAMPS = 32,
    MAX_LIGHTS = SIDE_COUNT + 2 * MAX_CARS + MAX_STREET_LAMPS + 1,
    MAX_GLOWS = MAX_LIGHTS + 2 * MAX_CARS
};

typedef struct Scene {
    SceneSettings settings;
    double time_s;
    Road road;
    double rain; /* how wet the road is now */
    double fog_per_m;
    Mesh parts[PART_COUNT];
    Light lights[MAX_LIGHTS];
    size_t light_count;
    Glow glows[MAX_GLOWS];
    size_t glow_count;
    Car cars[MAX_CARS];
    size_t car_count;
} Scene;

SceneSettings scene_defaults(void);

void scene_free(Scene *scene);

bool scene_has_road_ahead(const SceneSettings *settings);
bool scene_is_moving(const SceneSettings *settings);
Road scene_road(const SceneSettings *settings, double time_s);
Pose scene_lamp_pose(const Scene *scene, Side side);

/* On the road, `ahead_m` along our lane and `left_m` from its middle, facing our way. */
Pose road_pose(const Road *road, double ahead_m, double left_m);

/* For the files in builders/. Adding more than MAX_LIGHTS or MAX_GLOWS is a bug. */
MeshBuilder scene_mesh_builder(Scene *scene, Part part, Pose pose);
void scene_add_light(Scene *scene, Light light);
void scene_add_glow(Scene *scene, Glow glow);

#endif
