/* An FMU for FMI 2.0 co-simulation. See lid-fmu(7). */
#ifndef LID_EXPORT_FMU_H
#define LID_EXPORT_FMU_H

#include "tools/lab/export/export_request.h"
#include "tools/lab/report.h"

/* `right` is NULL where one lamp serves both sides. */
Report *export_fmu(const ExportRequest *request, LabBeam *left, LabBeam *right, lid_error *error);

#endif
