/* The meshes and lights to draw, as plain data; builders/build.h fills them in. A scene depends
 * only on its settings and the time. Its coordinates are our car's axes, which pitch and roll with
 * the road. The origin is on the road, midway between the two lamps. */
#ifndef LID_SCENE_H
#define LID_SCENE_H

#include "scene/mesh.h"
#include "world/drive.h"
#include "world/mounting.h"
#include "world/vehicle.h"

#define SPHERE_RADIUS_M 25.0

typedef enum SceneKind {
    SCENE_ROAD,
    SCENE_WALL,
    SCENE_SPHERE,
    SCENE_TUNNEL,
    SCENE_KIND_COUNT
} SceneKind;
#define SCENE_NAMES "road|wall|sphere|tunnel"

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

/* The pedestrian beside the built-in road. In left-hand traffic the place is mirrored. */
typedef struct Walker {
    double along_m, left_m;
    double reflectance; /* of the clothes, which a log's pedestrians wear too */
} Walker;

typedef struct SceneSettings {
    SceneKind kind;
    Mounting mounting;
    bool is_bare;      /* nothing stands beside the road */
    bool has_no_floor; /* the wall then takes the whole beam, as a lab's screen does */
    /* The sphere holds one lamp. It is this side's, unless that is off. */
    Side side_in_sphere;
    double wall_distance_m;
    double albedo; /* of the sphere's and the tunnel's walls */
    Drive drive;
    Weather weather;
    StreetLamps street;
    Panel panel;
    Walker walker;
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

/* The wedge that a light shines into, as the inward normals of two planes through it. A zeroed one
 * takes in every direction. */
typedef struct Wedge {
    vec3s inward[2];
} Wedge;

#define HEADLAMP_RADIUS_M 0.06f

/* The visible face of a lamp, drawn as a small bright sprite. It lights nothing. */
typedef struct Glow {
    Pose pose;
    vec3s colour;
    float radius_m;
    BeamSlot beam;    /* or BEAM_SLOT_COUNT for a Lambertian emitter */
    float forward_cd; /* the intensity of that emitter along its axis */
} Glow;

/* A model has a mesh for each of these parts. Each is drawn with its own variant of the surface
 * shader. */
typedef enum Part {
    PART_PROPS,    /* these cast shadows, which bend unless their edges are a few metres at most */
    PART_BACKDROP, /* these do not, and are seen from the front only */
    PART_LUMINOUS,
    PART_WALL,
    PART_SPHERE,
    PART_GROUND, /* seen from above only; it shades all that lies behind it and lower */
    PART_DECK,   /* ground that light passes under, as on a bridge; it casts no shadow */
    PART_COUNT
} Part;

/* A thing to draw, in coordinates of its own: a vehicle, or a stretch of road with its roadside. A
 * zeroed model is empty. */
typedef struct Model {
    Mesh parts[PART_COUNT];
} Model;

/* A mesh at a place. The renderer skips those that a camera or a light cannot see. */
typedef struct Instance {
    const Mesh *mesh;
    Part part;
    Pose pose;
    float distance_m; /* from our car */
} Instance;

/* Where a pedestrian stands, for a pick to find. The meshes are among the instances. */
typedef struct Pedestrian {
    Pose feet; /* on the ground, below the middle of the body */
    VehicleSize size;
} Pedestrian;

/* Each light has a shadow map of 1 MB and a draw call, so their number is limited. A car has two
 * lights and four glows. The one spare street lamp is for a row with a lamp exactly on each end. */
enum {
    MAX_CARS = 8,
    MAX_STREET_LAMPS = 32,
    MAX_LIGHTS = SIDE_COUNT + 2 * MAX_CARS + MAX_STREET_LAMPS + 1,
    MAX_GLOWING_CARS = 32,
    MAX_GLOWS = MAX_LIGHTS - 2 * MAX_CARS + 4 * MAX_GLOWING_CARS
};

typedef struct Scene {
    SceneSettings settings;
    double time_s;
    Angles turn_deg; /* of our lamps, by their controller; set it before the scene is built */
    double rain;     /* how wet the road is now */
    double fog_per_m;
    vec3s up;    /* against gravity */
    Pose mirror; /* a wet road mirrors the scene in the plane of this pose's x and y */
    LIST_OF(Instance) instances; /* the nearest first, so that they hide the others early */
    LIST_OF(Pedestrian) pedestrians;
    Model loose; /* what is built anew for each picture, in the car's axes */
    uint64_t last_mesh_id;
    bool out_of_memory;
    Light lights[MAX_LIGHTS];
    size_t light_count;
    Glow glows[MAX_GLOWS];
    size_t glow_count;
    struct Scenery *scenery; /* the models that the builders keep from picture to picture */
    void (*free_scenery)(struct Scenery *scenery);
} Scene;

SceneSettings scene_defaults(void);

void scene_free(Scene *scene);

bool scene_has_road_ahead(const SceneSettings *settings);
bool scene_is_moving(const SceneSettings *settings);
Pose scene_lamp_pose(const Scene *scene, Side side);

bool scene_has_part(const Scene *scene, Part part);

/* The pedestrian whose body may hold that point, or NULL. */
const Pedestrian *scene_pedestrian_at(const Scene *scene, vec3s point_m);

/* These two measure the instance's bounding box: how far it reaches from a point in a direction,
 * which is below 0 if all of it lies behind the point, and how near it comes to a point. */
float instance_extent_m(const Instance *instance, vec3s from_m, vec3s direction);
float instance_distance_m(const Instance *instance, vec3s point_m);

/* False only if none of the instance is in the wedge of a light at that place. */
bool instance_may_be_in_wedge(const Instance *instance, vec3s light_m, Wedge wedge);

MeshBuilder model_builder(Model *model, Part part, Pose pose);
void model_free(Model *model);

/* For the files in builders/, which add to a scene between these two calls. scene_begin empties it,
 * and takes the car to be level. scene_end returns false if the scene or any of its meshes ran out
 * of memory. */
void scene_begin(Scene *scene);
bool scene_end(Scene *scene);

/* The model stays the caller's. It must neither move nor change until the next scene_begin, and
 * belongs to one scene only. Work out `pose` in doubles, relative to the car. */
void scene_add_model(Scene *scene, Model *model, Pose pose);

/* Builds into the scene's loose model. */
MeshBuilder scene_mesh_builder(Scene *scene, Part part, Pose pose);

void scene_note_pedestrian(Scene *scene, Pedestrian pedestrian);

/* Adding more than MAX_LIGHTS or MAX_GLOWS is a bug. */
void scene_add_light(Scene *scene, Light light);
void scene_add_glow(Scene *scene, Glow glow);

#endif
