#include "tools/lidview/viewer/pins.h"

bool pin_find_pixel(const Shot *shot, vec3s place_m, double *x, double *y)
{
    Lens lens = camera_lens_in(shot->scene, &shot->camera, shot->width, shot->height);
    return lens_project(&lens, place_m, x, y) && *x >= 0 && *x < lens.width && *y >= 0 &&
           *y < lens.height;
}

void pin_meters_start(PinMeters *meters, const Pins *pins, Renderer *renderer, const Shot *shot)
{
    pin_meters_cancel(meters);
    meters->request_count = pins->count;
    meters->reading_count = pins->count > 0 ? meters->reading_count : 0;
    for (size_t i = 0; i < pins->count; i++) {
        PinRequest *request = &meters->requests[i];
        double x = 0;
        double y = 0;
        request->is_in_view = pin_find_pixel(shot, pins->places_m[i], &x, &y);
        request->has_bounce = shot_has_bounce(shot);
        if (request->is_in_view && request->has_bounce) {
            renderer_start_pick(renderer, shot, (int)x, (int)y, &request->pixel);
        }
        renderer_start_meter(renderer, shot, pins->places_m[i], &request->meter);
    }
}

bool pin_meters_are_under_way(const PinMeters *meters)
{
    return meters->request_count > 0;
}

bool pin_meters_have_arrived(const PinMeters *meters)
{
    return meters->request_count > 0 &&
           lux_meter_has_arrived(&meters->requests[meters->request_count - 1].meter);
}

/* At an edge, the middle of a pin's pixel may lie on quite another surface. */
static bool shows_pin(SurfacePoint seen, const PinReading *reading)
{
    const float most_off_plane_m = 0.05f;
    vec3s offset_m = glms_vec3_sub(seen.position_m, reading->place_m);
    return reading->meter.plane != METER_UPRIGHT && !reading->meter.is_hidden && !seen.is_sky &&
           glms_vec3_dot(seen.normal, reading->meter.normal) > 0.9f &&
           fabsf(glms_vec3_dot(offset_m, reading->meter.normal)) < most_off_plane_m;
}

static PinReading finish_request(PinRequest *request)
{
    PinReading reading = {request->meter.point_m, lux_meter_finish(&request->meter),
                          request->is_in_view, request->has_bounce};
    if (pick_is_under_way(&request->pixel)) {
        Pick pixel = pick_finish(&request->pixel);
        reading.lacks_bounce = !shows_pin(pixel.surface, &reading);
        reading.meter.lux = reading.lacks_bounce ? reading.meter.lux : pixel.lux;
    }
    return reading;
}

void pin_meters_finish(PinMeters *meters)
{
    for (size_t i = 0; i < meters->request_count; i++) {
        meters->readings[i] = finish_request(&meters->requests[i]);
    }
    meters->reading_count = meters->request_count;
    meters->request_count = 0;
}

void pin_meters_cancel(PinMeters *meters)
{
    for (size_t i = 0; i < meters->request_count; i++) {
        lux_meter_cancel(&meters->requests[i].meter);
        pick_cancel(&meters->requests[i].pixel);
    }
    meters->request_count = 0;
}
