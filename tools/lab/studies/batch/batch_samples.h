/* Finds a batch's samples among the paths that the user gave. */
#ifndef LID_BATCH_SAMPLES_H
#define LID_BATCH_SAMPLES_H

#include "formats/lamp/reading/read_options.h"
#include "tools/lab/studies/batch/batch_result.h"

/* What a folder or a workbook among the paths is. */
typedef enum FolderUse {
    FOLDER_UNSTATED,
    FOLDER_IS_LAMP,
    FOLDER_HOLDS_SAMPLES
} FolderUse;
#define FOLDER_USE_NAMES "lamp|samples"

typedef struct SampleSearch {
    FolderUse folders;
    TextList side_files; /* those that options name, such as a dark scan */
    const ReadOptions *read;
} SampleSearch;

/* Adds the samples with their paths, and a warning for all that it passes over. Unless the search
 * says otherwise, a folder that is the only path holds samples, if it has no modes table. Each of
 * several folders is one lamp. The same holds for a workbook and its sheets. */
bool batch_find_samples(BatchResult *batch, const char *const *paths, size_t path_count,
                        const SampleSearch *search, lid_error *error);

/* Lists a sample's files as inputs of the batch, though it could not be read. */
bool batch_protect_sample(BatchResult *batch, const BatchSample *sample, lid_error *error);

#endif
