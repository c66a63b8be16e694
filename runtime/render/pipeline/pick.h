/* What a view's buffers hold at one pixel. */
#ifndef LID_PICK_H
#define LID_PICK_H

#include "render/pipeline/gbuffer_copy.h"

typedef struct Pick {
    SurfacePoint surface;
    float lux, luminance_cd_m2;
} Pick;

/* A pick on its way from the GPU. A zeroed one is idle. */
typedef struct PickRequest {
    GBufferCopy surface;
    Readback light;
} PickRequest;

/* The pixel counts from the top left, and must be inside the view. Drops what was under way. */
void pick_start(PickRequest *request, const View *view, int x, int y);
bool pick_is_under_way(const PickRequest *request);
bool pick_has_arrived(const PickRequest *request);

/* Waits unless the pick has arrived, and leaves the request idle. */
Pick pick_finish(PickRequest *request);
void pick_cancel(PickRequest *request);

#endif
