/* The formats that a lamp can be exported to. Each is one file, and one row in writers.c. */
#ifndef LID_WRITERS_H
#define LID_WRITERS_H

#include "formats/base/folder_draft.h"
#include "formats/lamp/export_job.h"

#define WRITER_ENDINGS "ies|ldt|csv|h5|ktx2|exr|png"

const Writer *writer_for(Span ending); /* or NULL */

/* Fails if there is no writer, or if it cannot take the options. */
bool writer_check(const Writer *writer, const ExportOptions *options, const char *path,
                  lid_error *error);

/* Adds a file that is no beam, such as a table or a script, unless it would replace an input. */
bool export_into_folder(const Lamp *lamp, FolderDraft *folder, const char *name,
                        const Buffer *bytes, lid_error *error);

/* Writes one file in the format of its ending: at once, or with the others of a `folder`. */
bool export_file(Export *job, const char *path, FolderDraft *folder, lid_error *error);

#endif
