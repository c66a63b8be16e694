/* The three shapes of `lidpack export`: one file, a file for each source or mode, and a folder for
 * another program. */
#ifndef LID_EXPORT_H
#define LID_EXPORT_H

#include "formats/engines/targets.h"
#include "formats/lab/export/writers.h"
#include "tools/lidpack/commands.h"

typedef enum Each {
    EACH_NONE,
    EACH_SOURCE,
    EACH_MODE
} Each;

typedef struct ExportRequest {
    LampOptions lamp;
    ExportOptions options;
    const char *output;
    CAxis output_c_axis;
    Each each;
    int format, target; /* from 1, in the order of their names; 0 for none */
    Pair mount;
    bool json;
} ExportRequest;

/* Writes one file in the format of its ending. */
bool export_file(Export *job, const char *path, lid_error *error);

Span export_each_ending(const ExportRequest *request);
bool export_each(const ExportRequest *request, ChosenBeam *chosen, lid_error *error);
bool export_for_target(const ExportRequest *request, ChosenBeam *chosen, bool all_modes,
                       lid_error *error);

#endif
