/* Writes many files into a folder, so that all of them appear or none does. They are collected in a
 * hidden folder, and moved into place at the end. */
#ifndef LID_FOLDER_DRAFT_H
#define LID_FOLDER_DRAFT_H

#include "base/list.h"
#include "formats/base/file.h"

#include <limits.h>
#include <signal.h>

typedef struct FolderDraft {
    const char *path;
    bool is_new;                /* the folder was not there before */
    char hidden_path[PATH_MAX]; /* inside the folder, or empty */
    LIST_OF(char *) names;      /* of the files written */
    sigset_t signals_before;
} FolderDraft;

/* Call folder_draft_end whatever this returns. Until then, Ctrl-C makes the next write fail, and
 * takes effect once the draft has been cleared away. */
bool folder_draft_begin(FolderDraft *draft, const char *path, lid_error *error);

/* `path` is the file's final one, directly in the folder. */
bool folder_draft_write(FolderDraft *draft, const char *path, const Buffer *bytes,
                        lid_error *error);

bool folder_draft_has(const FolderDraft *draft, const char *name);

/* With `is_complete`, puts the files in place and tells whether that worked. Otherwise, or if it
 * did not, the folder is left as it was found. Files of other names are never touched. */
bool folder_draft_end(FolderDraft *draft, bool is_complete, lid_error *error);

#endif
