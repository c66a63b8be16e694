/* Chooses what an exported file says about its beam. */
#ifndef LID_EXPORT_NOTES_H
#define LID_EXPORT_NOTES_H

#include "formats/lamp/export_job.h"

/* Each fills the notes, which the caller frees whatever they return. */
bool export_notes_of_beam(ExportNotes *notes, LabBeam *beam, lid_error *error);
bool export_notes_of_source(ExportNotes *notes, const Lamp *lamp, size_t source,
                            const Distribution *table, lid_error *error);
bool export_notes_of_lamp(ExportNotes *notes, LabBeam *beam, lid_error *error);
void export_notes_free(ExportNotes *notes);

#endif
