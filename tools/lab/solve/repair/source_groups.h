/* What a repair can change: a level for each group of sources. A group is one source, unless the
 * lamp has too many. Neighbours of like size and weight are then dimmed together. */
#ifndef LID_SOURCE_GROUPS_H
#define LID_SOURCE_GROUPS_H

#include "formats/lamp/beam.h"

#define IN_NO_GROUP SIZE_MAX /* a dead source */

typedef struct GroupMember {
    size_t group;
    float share; /* of its full flux, at level 1 */
} GroupMember;

typedef struct SourceGroups {
    size_t count;
    size_t live_source_count;
    GroupMember *members; /* one for each source */
    double *start_levels; /* which give the beam that they were made from */
    Distribution *lights; /* each group at level 1, without its dark rim */
    Distribution all;     /* every group at level 1 */
} SourceGroups;

/* Free the groups whatever this returns. */
bool source_groups_create(SourceGroups *groups, const LabBeam *start, lid_error *error);
void source_groups_free(SourceGroups *groups);

/* Gives `beam` the weights that come nearest to a change of the levels: by its dimming curve, in
 * its bits, and in as many digits as a table of weights should have. `reached` gets the change
 * that they really make. */
void source_groups_command(const SourceGroups *groups, const LabBeam *start, const double *change,
                           LabBeam *beam, double *reached);

#endif
