/* liblid's controller for a glare-free high beam, or adaptive driving beam (ADB). It knows a lamp
 * only by its sources' distributions, so it works for any. Use one for each lamp of a car.
 *
 *     lid_adb_settings settings = lid_adb_defaults();
 *     settings.lamp_left_m = 0.7f;                        the left lamp; -0.7f for the right
 *     lid_adb *adb = lid_adb_create(lamp, &settings, &error);
 *
 *     every cycle:
 *         lid_adb_input input = {objects, object_count, curvature_per_m, elapsed_s};
 *         lid_adb_step(adb, &input, weights);             one a source
 *         lid_beam_combine(beam, weights);
 *
 *     lid_adb_destroy(adb);
 *
 * It works between two beams, by default the modes "low" and "high". No source ever gets less than
 * its weight in the low beam. See lid-adb(7) for the method. This is a reference for simulators and
 * test benches, and not for use on the road.
 */
#ifndef LID_ADB_H
#define LID_ADB_H

#include "lid_imager.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum lid_object_kind {
    LID_OBJECT_CAR = 0,
    LID_OBJECT_TRUCK = 1,
    LID_OBJECT_MOTORCYCLE = 2,
    LID_OBJECT_SIGN = 3,      /* retroreflective, and facing us */
    LID_OBJECT_PEDESTRIAN = 4 /* stays lit */
} lid_object_kind;

/* What a camera reports, as seen from the point midway between our two lamps. */
typedef struct lid_object {
    lid_object_kind kind;
    int is_oncoming;
    /* H and V of the box round the whole of it, mirrors included, from the ground to the roof. */
    float left_deg, right_deg, bottom_deg, top_deg;
    float range_m; /* to its nearest part */
    /* How fast the box's middle and the range change, or 0 if that is not known. */
    float h_rate_deg_s, v_rate_deg_s, range_rate_m_s;
} lid_object;

/* A limit that holds from `from_m` up to the next band. */
typedef struct lid_glare_band {
    float from_m;
    float lx;      /* at the other vehicle, from both lamps together */
    float lamp_cd; /* and toward it, from one lamp; 0 for no such limit */
} lid_glare_band;

enum {
    LID_ADB_MOST_BANDS = 8,
    LID_ADB_MOST_OBJECTS = 64 /* of more than this, it gives the low beam */
};

typedef struct lid_adb_settings {
    float lamp_left_m;    /* of this lamp, from the point that objects are seen from */
    float margin_m;       /* spared to each side of a vehicle */
    float margin_deg;     /* and all round it, for errors of aim */
    float lead_s;         /* the mask also covers where the vehicle will be this much later */
    float fall_s, rise_s; /* for a fade over the whole range; 0 for none */
    float planned_share;  /* of a limit, which it aims at */
    float sign_lx;        /* the most on a sign from both lamps; 0 leaves signs alone */
    float most_bend_deg;  /* 0 for no bending light */
    /* In rising order, from 0 m. They end at the first whose lx is 0. */
    lid_glare_band oncoming[LID_ADB_MOST_BANDS], preceding[LID_ADB_MOST_BANDS];
    /* Set this if you show lid_adb_mask_frame's frames. Otherwise an imager is dimmed whole. */
    int masks_frames;
    float reserved[16]; /* for later versions; leave them 0 */
} lid_adb_settings;

/* Limits that meet both FMVSS 108 and UN R123. */
LID_API lid_adb_settings lid_adb_defaults(void);

typedef struct lid_adb lid_adb;

/* NULL settings are the defaults. The lamp must outlive the controller. A lamp without the mode
 * "high" starts from every source, and one without "low" may go dark. */
LID_API lid_adb *lid_adb_create(const lid_lamp *lamp, const lid_adb_settings *settings,
                                lid_error *error);
LID_API void lid_adb_destroy(lid_adb *adb);

/* Other weights for the two beams; NULL leaves one as it is. Cheap if nothing has changed. */
LID_API void lid_adb_set_beams(lid_adb *adb, const float *low, const float *high);

typedef struct lid_adb_input {
    const lid_object *objects;
    size_t object_count;
    float curvature_per_m; /* of our way, positive to the left */
    float elapsed_s;       /* since the last step; 0 starts afresh, with no fading */
} lid_adb_input;

typedef struct lid_adb_result {
    /* Of the high beam's flux, counting only sources that point over 3° from every vehicle; or all
     * of them, where there are no such sources. Bending, signs and fading all count. */
    float kept_flux;
    float planned_flux; /* the same, once the fades are over */
    float bent_flux;    /* the same for bending alone */
    int is_assist;      /* the lamp has no segments, so it switches between its two beams */
} lid_adb_result;

/* Writes a weight for each source. An object with a value that makes no sense, such as NaN, brings
 * the low beam. Allocates nothing. */
LID_API lid_adb_result lid_adb_step(lid_adb *adb, const lid_adb_input *input, float *weights);

/* After a step: writes the frame that was asked for, with the vehicles blacked out and the signs
 * dimmed. `values` gets the format of `asked`, with no gaps; for a NULL `asked`, which is white,
 * that is 8 bits. Gives LID_ERROR_INPUT as lid_beam_set_frame does. Allocates nothing. */
LID_API lid_status lid_adb_mask_frame(const lid_adb *adb, size_t imager, const lid_frame *asked,
                                      void *values);

#ifdef __cplusplus
}
#endif

#endif
