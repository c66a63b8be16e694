/* Reading the pins, which are probes that stay in the picture. */
#ifndef LID_PINS_H
#define LID_PINS_H

#include "render/renderer.h"

enum {
    MOST_PINS = 32
};

/* In the car's axes, so pins travel with the car. */
typedef struct Pins {
    vec3s places_m[MOST_PINS];
    size_t count;
} Pins;

typedef struct PinReading {
    vec3s place_m;
    MeterReading meter;
    bool is_in_view;   /* within the picture's frame, though it may be hidden */
    bool lacks_bounce; /* bounce light is worked out only for the surfaces in the picture */
} PinReading;

typedef struct PinRequest {
    MeterRequest meter;
    PickRequest pixel; /* of the main picture, if that has bounce light */
    bool is_in_view, has_bounce;
} PinRequest;

/* The pins of one half of the picture. A zeroed one has none. */
typedef struct PinMeters {
    PinRequest requests[MOST_PINS];
    size_t request_count;
    PinReading readings[MOST_PINS]; /* in a window, they come a picture or a few late */
    size_t reading_count;
} PinMeters;

/* Asks the GPU. `shot` must be the last that was drawn. */
void pin_meters_start(PinMeters *meters, const Pins *pins, Renderer *renderer, const Shot *shot);
bool pin_meters_are_under_way(const PinMeters *meters);
bool pin_meters_have_arrived(const PinMeters *meters);
void pin_meters_finish(PinMeters *meters); /* waits unless they have arrived */
void pin_meters_cancel(PinMeters *meters);

/* Where a place is in the picture. False if it is outside the frame. */
bool pin_find_pixel(const Shot *shot, vec3s place_m, double *x, double *y);

#endif
