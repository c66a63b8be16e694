/* When the eye adapts, and when it holds still. pass_adaptation.c does the adapting. */
#ifndef LID_EYE_H
#define LID_EYE_H

#include "tools/lidview/viewer/viewer.h"

/* Fills in the picture's `eye`, and asks for a new picture for as long as the eye goes on adapting.
 * Call it once the picture's other changes are known. */
void eye_update(Viewer *half, Shot *shot, long elapsed_cycles);

/* Carries out EYE_LOCKS. Call it once the upper half has been drawn. A viewer that never waits only
 * asks the GPU for `stops_to_lock`, and must call the second when those have arrived. */
void eye_start_locking(Viewer *viewer);
void eye_finish_locking(Viewer *viewer);

/* What --exposure needs to give the same picture. Unless the eye is fixed, it waits for the GPU. */
double eye_exposure_stops(const Viewer *viewer);

#endif
