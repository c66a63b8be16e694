/* The colours of a lamp's sources. A colour over angle is kept exactly, as tables
 * of x and y. For the cookies, it is split into a base colour and an excess of X and of Z, which
 * are tables of intensity like any other. See "Colour" in lid(5). */
#ifndef LID_LAMP_COLOUR_H
#define LID_LAMP_COLOUR_H

#include "formats/lamp/lamp.h"

/* CIE x and y, on the nodes of a source's own table. */
typedef struct ColourMap {
    Distribution x, y;
} ColourMap;

void colour_map_free(ColourMap *map);

static inline lid_xy colour_map_at(const ColourMap *map, size_t node)
{
    return (lid_xy){map->x.cd[node], map->y.cd[node]};
}

/* The light of one candela there. */
static inline lid_xyz colour_map_xyz(const ColourMap *map, size_t node)
{
    return lid_xyz_of((lid_colour){LID_COLOUR_UNIFORM, colour_map_at(map, node)});
}

bool lamp_has_colour(const Lamp *lamp);
size_t lamp_count_colours(const Lamp *lamp, lid_colour_kind kind);

/* Warns if some sources have a colour, and others have none. */
void lamp_warn_of_unknown_colours(Lamp *lamp);

/* `table` is the source's candela. */
bool source_set_colour_map(LampSource *source, const Distribution *table, const ColourMap *map,
                           Coder *coder, lid_error *error);

/* For a source with colour over angle, whose candela is `table`. Free the map whatever this
 * returns. */
bool lamp_read_colour_map(const Lamp *lamp, size_t source, const Distribution *table, Coder *coder,
                          ColourMap *map, lid_error *error);

/* Makes the lamp that lid_lamp_colour_excess describes, from the measurements. Free it whatever
 * this returns. */
bool excess_lamp_create(Lamp *excess, const Lamp *lamp, lid_error *error);

/* The tolerance for the excess's cookies. It is finer than the candela's, so that its errors move x
 * and y less than the candela's do. */
static inline lid_tolerance excess_tolerance(lid_tolerance tolerance)
{
    return (lid_tolerance){tolerance.relative / 4, tolerance.absolute_cd / 4};
}

#endif
