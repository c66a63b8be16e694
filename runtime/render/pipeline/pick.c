#include "render/pipeline/pick.h"

#include "base/maths.h"

void pick_start(PickRequest *request, const View *view, int x, int y)
{
    PixelBox pixel = view_box_around(view, x, y, 0);
    gbuffer_copy_start_box(&request->surface, view, pixel);
    readback_start(&request->light, &view->light, pixel, PIXEL_FOUR_FLOATS);
}

bool pick_is_under_way(const PickRequest *request)
{
    return readback_is_under_way(&request->light);
}

bool pick_has_arrived(const PickRequest *request)
{
    return readback_has_arrived(&request->light); /* the last to arrive */
}

Pick pick_finish(PickRequest *request)
{
    float light[4] = {0};
    readback_finish(&request->light, light);
    return (Pick){gbuffer_copy_finish_pixel(&request->surface), light[3],
                  (float)luminance_of(light[0], light[1], light[2])};
}

void pick_cancel(PickRequest *request)
{
    gbuffer_copy_free(&request->surface);
    readback_cancel(&request->light);
}
