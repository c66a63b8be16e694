#include "tools/lidview/options/setup.h"

#include "formats/lamp/frame_option.h"

#include <stdlib.h>

void setup_add(Setup *setup, const char *name, const char *value, size_t line)
{
    char *copy = value ? strdup(value) : NULL;
    if ((value && !copy) || !LIST_PUSH(*setup, (SetupEntry){name, copy, line})) {
        free(copy);
        setup->failed = true;
    }
}

void setup_put(Setup *setup, const char *name, const char *value)
{
    setup_drop(setup, name);
    setup_add(setup, name, value, 0);
}

void setup_add_all(Setup *setup, const Setup *more)
{
    setup->failed |= more->failed;
    for (size_t i = 0; i < more->count; i++) {
        const SetupEntry *entry = &more->items[i];
        if (!entry->is_dropped) {
            setup_add(setup, entry->name, entry->value, entry->line);
        }
    }
}

void setup_drop(Setup *setup, const char *names)
{
    for (size_t i = 0; i < setup->count; i++) {
        setup->items[i].is_dropped |= span_is_one_of(span_of(setup->items[i].name), names);
    }
}

void setup_free(Setup *setup)
{
    for (size_t i = 0; i < setup->count; i++) {
        free(setup->items[i].value);
    }
    free(setup->items);
    *setup = (Setup){0};
}

/* Any option on the left, given on the command line, sets aside a file's options on the right. */
static const struct {
    const char *winners, *losers;
} rivals[] = {
    {"mode source weights", "mode source weights left-beam right-beam compare-beam"},
    {"compare", "compare-beam"},
    {"mirror-right right-sheet", "mirror-right right-sheet"},
    {"frame", "frame-rate frame-bits"},
    {"scene view", "eye look fov"},
    {"size", "window-size"},
    {"exposure", "exposure-bias eye-stops lock-exposure"},
    {"exposure-bias", "exposure"},
    {"lock-exposure eye-stops", "exposure eye-stops lock-exposure"},
    {"start", "run-up"},
    {"road", "curve radius place route"},
    {"curve radius", "road place route"},
    {"place", "route"},
    {"drive", "ego place route speed traffic traffic-speed"},
    {"speed traffic traffic-speed place route", "drive ego"},
    {"controller", "adb play"},
    {"listen", "play"},
    {"rules", "production"},
    {"voltage", "voltage-factor"},
    {"voltage-factor", "voltage voltage-exponent"},
};

void setup_yield_to(Setup *setup, const Setup *winner)
{
    size_t lamp_count = 0;
    for (size_t i = 0; i < winner->count; i++) {
        const char *name = winner->items[i].name;
        setup_drop(setup, name);
        for (size_t k = 0; k < COUNT_OF(rivals); k++) {
            if (span_is_one_of(span_of(name), rivals[k].winners)) {
                setup_drop(setup, rivals[k].losers);
            }
        }
        lamp_count += strcmp(name, "lamp") == 0;
    }
    if (lamp_count > 1) {
        setup_drop(setup, "mirror-right");
    }
}

const char *setup_hazard(const char *name, const char *value)
{
    static const struct {
        const char *names, *hazard;
    } hazards[] = {
        {"controller controller-timeout", "is for starting a program"},
        {"output screenshot video log record save-setup", "writes a file"},
        {"listen send", "uses the network"},
        {"setup", "reads another set-up"},
    };
    for (size_t i = 0; i < COUNT_OF(hazards); i++) {
        if (span_is_one_of(span_of(name), hazards[i].names)) {
            return hazards[i].hazard;
        }
    }
    bool reads_input = value && span_is_one_of(span_of(name), "play drive frame") &&
                       strcmp(frame_option_split(value).path, "-") == 0;
    return reads_input ? "waits for standard input" : NULL;
}
