/* The COLR and CXZC sections, and basic arithmetic of colour. */
#ifndef LID_COLOURS_H
#define LID_COLOURS_H

#include "core/reading/metadata.h"
#include "lid_colour.h"

/* Light of any other colour, at this share, moves x and y by about 0.001 at most. */
#define LID_MOST_UNKNOWN_SHARE 0.001

enum {
    LID_COLOUR_RECORD_SIZE = 17
};

/* Whether x, y lies in the triangle round all real colours. No light has a y below that of violet,
 * 0.0048. */
static inline bool lid_xy_is_possible(lid_xy xy)
{
    return xy.x >= 0 && xy.y >= 0.004 && xy.x + xy.y <= 1 + 1e-6;
}

/* The light of one candela of a source. */
static inline lid_xyz lid_xyz_of(lid_colour colour)
{
    if (colour.kind == LID_COLOUR_UNKNOWN) {
        return (lid_xyz){.unknown_cd = 1};
    }
    double z = 1 - colour.xy.x - colour.xy.y;
    return (lid_xyz){colour.xy.x / colour.xy.y, 1, z > 0 ? z / colour.xy.y : 0, 0};
}

/* The fields of a lid_xyz. A beam in colour is four beams, each with weights of its own. */
typedef enum lid_channel {
    LID_CHANNEL_X,
    LID_CHANNEL_Y,
    LID_CHANNEL_Z,
    LID_CHANNEL_UNKNOWN,
    LID_CHANNEL_COUNT
} lid_channel;

static inline double *lid_xyz_channel(lid_xyz *light, lid_channel channel)
{
    double *const fields[] = {&light->x_cd, &light->y_cd, &light->z_cd, &light->unknown_cd};
    return fields[channel];
}

typedef struct lid_rgb {
    double red, green, blue;
} lid_rgb;

/* Linear sRGB (IEC 61966-2-1), in which light of unknown colour is white. A colour outside sRGB,
 * such as amber, has a negative part. */
static inline lid_rgb lid_rgb_of(lid_xyz light)
{
    double x = light.x_cd;
    double y = light.y_cd;
    double z = light.z_cd;
    return (lid_rgb){3.2406255 * x - 1.5372080 * y - 0.4986286 * z + light.unknown_cd,
                     -0.9689307 * x + 1.8757561 * y + 0.0415175 * z + light.unknown_cd,
                     0.0557101 * x - 0.2040211 * y + 1.0569959 * z + light.unknown_cd};
}

typedef struct lid_colours {
    lid_colour *of_source; /* NULL if the lamp has no colour */
    size_t over_angle_count;
} lid_colours;

/* Reads COLR. Call lid_colours_free afterwards, whatever it returns. */
bool lid_colours_read(lid_colours *colours, const lid_container *container, size_t source_count,
                      lid_error *error);
void lid_colours_free(lid_colours *colours);

/* The light at a node of one layer's grid. Nodes count row after row. */
lid_xyz lid_colour_beam_node(const lid_colour_beam *beam, size_t layer, size_t node);

#endif
