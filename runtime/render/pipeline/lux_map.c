#include "render/pipeline/lux_map.h"

#include <math.h>

/* Below any lux. A shader cannot be relied on to write NaN. */
#define NOT_MAPPED (-1.0f)

void lux_map_start(LuxMap *map, Gl *gl, const View *view, bool everywhere)
{
    target_resize(&map->target, GL_R32F, view->lens.width, view->lens.height, 0);
    target_bind(&map->target);
    gl_use(gl, "screen.vert", "lux_map.frag", everywhere ? "" : "GROUND_ONLY");
    gl_texture(gl, "light", view->light.texture);
    gl_texture(gl, "surfaces", view_gbuffer(view)->texture);
    gl_texture(gl, "depths", view->depth);
    gl_float(gl, "not_mapped", NOT_MAPPED);
    gl_draw_screen(gl);
    readback_start(&map->readback, &map->target,
                   (PixelBox){0, 0, map->target.width, map->target.height}, PIXEL_FLOAT);
}

void lux_map_finish(LuxMap *map)
{
    size_t count = map->readback.size / sizeof *map->lux;
    free(map->lux);
    map->lux = malloc(map->readback.size);
    map->width = map->target.width;
    map->height = map->target.height;
    if (!map->lux) {
        readback_cancel(&map->readback);
        return;
    }
    readback_finish(&map->readback, map->lux);
    for (size_t i = 0; i < count; i++) {
        map->lux[i] = map->lux[i] == NOT_MAPPED ? NAN : map->lux[i];
    }
}

void lux_map_free(LuxMap *map)
{
    readback_cancel(&map->readback);
    target_free(&map->target);
    free(map->lux);
    *map = (LuxMap){0};
}
