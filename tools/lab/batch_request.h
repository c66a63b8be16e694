/* The options of a batch: its own, a check's, and those that open each sample and choose its beam.
 */
#ifndef LID_BATCH_REQUEST_H
#define LID_BATCH_REQUEST_H

#include "tools/lab/beams.h"
#include "tools/lab/check/check_request.h"
#include "tools/lab/handling.h"
#include "tools/lab/studies/batch/batch_samples.h"

typedef struct BatchRequest {
    CheckRequest check;
    FolderUse folders;

    /* Set by batch_request_parse. The words end in NULL, and are handed on for each sample. */
    TextList open_words, beam_words;
    TextList side_files;
    ReadOptions read;
    Handling handling;
    BeamChoice beam;
    OptionSet set;
    char threads_word[32];
} BatchRequest;

void add_batch_options(OptionSet *set, BatchRequest *request); /* its own, and the check's */

/* A wrong option is an error here, and not once for each sample. */
bool batch_request_parse(BatchRequest *request, const char *const *words, lid_error *error);

/* Gives each sample the cores that the other samples leave free. */
bool batch_request_share_cores(BatchRequest *request, size_t sample_count, lid_error *error);

void batch_request_free(BatchRequest *request);

#endif
