/* Reads ASAM OpenDRIVE (.xodr) into a finished road network. See lid-roads(7). */
#ifndef LID_OPENDRIVE_H
#define LID_OPENDRIVE_H

#include "formats/base/span.h"
#include "world/roads/network.h"

/* One line for the user, such as "town.xodr: left out 2 bridges, 1 link to a missing road". It is
 * empty if nothing was left out or is in doubt. */
typedef struct LeftOutNote {
    char text[1024];
} LeftOutNote;

/* Call network_free whatever these return. opendrive_parse takes UTF-8. */
bool opendrive_read(const char *path, RoadNetwork *network, LeftOutNote *note, lid_error *error);
bool opendrive_parse(Span text, const char *path, RoadNetwork *network, LeftOutNote *note,
                     lid_error *error);

#endif
