/* What the user has chosen, on the command line and then in the window. */
#ifndef LID_SETTINGS_H
#define LID_SETTINGS_H

#include "formats/base/choice.h"
#include "render/renderer.h"
#include "tools/lab/check/rule_options.h"
#include "tools/lab/drive/control_options.h"
#include "tools/lab/drive/drive_options.h"
#include "tools/lab/ratings/track_options.h"
#include "tools/lidview/options/lamp_options.h"
#include "tools/lidview/viewer/pace.h"
#include "tools/lidview/viewer/pins.h"

enum {
    LARGEST_PICTURE_SIDE = 8192,
    LARGEST_UI_SCALE = 4,
    LONGEST_RUN_UP_S = 12,  /* beyond the longest --camera-delay */
    FARTHEST_PLACE_M = 2000 /* of the camera or a pin, along each axis */
};

/* A run with no window. */
typedef struct BatchSettings {
    const char *screenshot, *video, *saved_setup;
    PairList picks;
    double start_s, run_up_s;
    int picture_count; /* from --frames, with one for each cycle; or 0 */
    bool stats;
} BatchSettings;

typedef struct WindowSettings {
    Pair size; /* with the panel and the map; 0 to go by --size */
    bool hides_panel, hides_map, is_paused;
} WindowSettings;

/* The lamps that can be given a beam of their own. Our two come first, in the order of Side. */
typedef enum OwnBeam {
    OWN_BEAM_LEFT,
    OWN_BEAM_RIGHT,
    OWN_BEAM_COMPARED,
    OWN_BEAM_COUNT
} OwnBeam;

typedef enum EyeMode {
    EYE_ADAPTS,
    EYE_LOCKS, /* it adapts to one more picture, and is then fixed */
    EYE_IS_FIXED
} EyeMode;

typedef struct Settings {
    const char *paths[SIDE_COUNT]; /* the right one may be NULL */
    const char *compare_path;
    LampOptions lamp;
    const char *own_beams[OWN_BEAM_COUNT]; /* see own_beams.h */
    TrafficOptions traffic;
    const char *street_lamp;
    ControlOptions control; /* each step copies the scene's mounting into its rig */
    Combiner combiner;
    Quality quality; /* of the window, while its picture moves */
    SceneSettings scene;
    DriveOptions driving;
    TrackOptions track;
    World *indoors; /* where the wall and the sphere stand, whatever the road */
    ViewKind view;
    Camera camera; /* used if camera_is_free; otherwise `view` sets the camera */
    bool camera_is_free;
    DisplayKind display;
    double exposure_ev; /* the real display adds the eye's stops to it */
    EyeMode eye;
    double locked_stops; /* the eye's, while it is fixed */
    GlareKind glare;
    bool dazzle;
    Bounce bounce;
    bool shows_isolux, shows_solid, hides_grid;
    bool shows_boxes, shows_photometers;
    Pins pins;
    RuleOptions rule_options;
    RuleSet rules;          /* with no tests, none are shown */
    Side judged_side;       /* by those tests, while that lamp is on */
    int width, height;      /* of the picture */
    bool has_size;          /* from --size; otherwise the window suits the display */
    double wanted_ui_scale; /* from --ui-scale or the desktop; 0 to go by the display */
    double ui_scale;        /* pixels to a point, which is the unit of text and controls */
    BatchSettings batch;
    WindowSettings window; /* as it opens, or as it was last saved */

    /* The options and their targets are kept, for saving a set-up. */
    CommandLine *line;
    struct Given *given;
} Settings;

bool settings_parse(Settings *settings, int argc, char **argv, lid_error *error);
void settings_free(Settings *settings);

static inline bool settings_want_window(const Settings *settings)
{
    const BatchSettings *batch = &settings->batch;
    return !batch->screenshot && !batch->video && batch->picks.count == 0 &&
           batch->picture_count == 0 && !batch->stats && !batch->saved_setup;
}

static inline bool settings_have_traffic(const Settings *settings)
{
    return settings->scene.drive.traffic != TRAFFIC_NONE || settings->driving.log_path ||
           settings->track.number > 0;
}

bool settings_are_moving(const Settings *settings); /* whether the scene changes with time */

/* The world of the chosen scene at a time, with the drive as it is set now. */
bool settings_world_at(const Settings *settings, double time_s, WorldState *state,
                       lid_error *error);

void settings_toggle_eye_lock(Settings *settings);

Display settings_display(const Settings *settings);

#endif
