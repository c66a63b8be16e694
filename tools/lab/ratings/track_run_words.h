/* What the rule makes of the one run that --track-run drove. */
#ifndef LID_TRACK_RUN_WORDS_H
#define LID_TRACK_RUN_WORDS_H

#include "formats/base/buffer.h"
#include "formats/base/json.h"
#include "tools/lab/ratings/track_test.h"

/* `result` has no intervals if only a part of the run was driven. */
json_t *track_run_as_json(const TrackRun *run, const TrackResult *result);
void track_run_as_text(Buffer *out, const TrackRun *run, const TrackResult *result);

#endif
