/* The direct light at a point of the scene, wherever the camera is. The point is drawn by itself,
 * as a picture of one pixel, by the same shaders and with the same shadows as the main picture. */
#ifndef LID_LUX_METER_H
#define LID_LUX_METER_H

#include "render/pipeline/pass.h"
#include "render/pipeline/pick.h"

/* The meter lies on the surface at its point. Where there is none, it stands upright and faces
 * back along our car's axis. */
typedef enum MeterPlane {
    METER_UPRIGHT,
    METER_ON_GROUND,
    METER_ON_SURFACE
} MeterPlane;

typedef struct MeterReading {
    MeterPlane plane;
    vec3s normal;
    float lux;
    bool is_hidden; /* something stands between the point and the camera */
} MeterReading;

enum {
    METER_LOOK_COUNT = 3
};

/* A reading on its way from the GPU. A zeroed one is idle. */
typedef struct MeterRequest {
    vec3s point_m, camera_m, lamps_m;
    bool ground_casts_shadows, has_walls;
    vec3s directions[METER_LOOK_COUNT]; /* from the point, to where it is looked at from */
    PickRequest looks[METER_LOOK_COUNT], from_camera, from_lamps, upright;
} MeterRequest;

/* For the renderer. `view` is scratch, and `shot` must be the last that was drawn. */
void lux_meter_start(MeterRequest *request, Pipeline *pipeline, View *view, const Shot *shot,
                     vec3s point_m);

bool lux_meter_has_arrived(const MeterRequest *request);

/* Waits unless the reading has arrived, and leaves the request idle. */
MeterReading lux_meter_finish(MeterRequest *request);
void lux_meter_cancel(MeterRequest *request);

#endif
