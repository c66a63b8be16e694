/* What the user asks of an export. */
#ifndef LID_EXPORT_REQUEST_H
#define LID_EXPORT_REQUEST_H

#include "formats/lamp/reading/read_options.h"
#include "tools/lab/check/check_request.h"
#include "tools/lab/drive/rig_options.h"
#include "tools/lab/export/writers.h"

typedef enum Each {
    EACH_NONE,
    EACH_SOURCE,
    EACH_MODE
} Each;

typedef struct ExportRequest {
    ExportOptions options;
    const char *output;
    CAxis output_c_axis;
    Each each;
    int format, target; /* from 1, in the order of their names; 0 for none */
    Pair mount;
    bool adb;
    AdbOptions controller;
    TextList rules; /* for the page, each NAME[:MODE]; the option set owns the list */
    CheckRequest check;
    const OptionSet *given; /* what all this was parsed by */
} ExportRequest;

void add_export_options(OptionSet *set, ExportRequest *request); /* all but the output */

/* Fails for an unknown format, and for an option of `set` that would have no effect. */
bool export_request_check(const ExportRequest *request, const OptionSet *set, lid_error *error);

bool export_request_is_fmu(const ExportRequest *request);
bool export_request_is_page(const ExportRequest *request);
Span export_each_ending(const ExportRequest *request);

#endif
