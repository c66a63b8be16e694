/* Exports that write many files: one for each source or mode, or a folder for another program. */
#ifndef LID_EXPORT_FOLDER_H
#define LID_EXPORT_FOLDER_H

#include "tools/lab/export/export_request.h"
#include "tools/lab/report.h"

Report *export_each(const ExportRequest *request, const LabBeam *chosen, lid_error *error);

/* Exports the beam that the user chose, or every mode if none was chosen. */
Report *export_for_target(const ExportRequest *request, LabBeam *beam, lid_error *error);

#endif
