/* Exports that a browser runs: a page to send, and the live lamp for three.js. */
#ifndef LID_EXPORT_WEB_H
#define LID_EXPORT_WEB_H

#include "formats/base/folder_draft.h"
#include "tools/lab/export/export_request.h"
#include "tools/lab/report.h"

/* `right` may be NULL. */
Report *export_page(const ExportRequest *request, LabBeam *left, LabBeam *right, lid_error *error);

/* Adds the packed lamp and its modules to the folder. */
bool export_live_lamp(const ExportRequest *request, LabBeam *beam, FolderDraft *folder,
                      lid_error *error);

#endif
