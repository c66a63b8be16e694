/* Reads every test of a rule set, with the beam in one position. */
#ifndef LID_JUDGE_H
#define LID_JUDGE_H

#include "tools/lab/assess/worst_place.h"

/* Fills in the tests and the verdict, from the cut-offs, the aim and the shift of `check`. */
void judge_all(Judge judge, CheckResult *check);

#endif
