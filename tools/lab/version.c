/* A file of its own, which liblid-plot takes no copy of: it has to ask the real liblid-lab. */
#include "tools/lab/lid_lab.h"

const char *lid_lab_version(void)
{
    return LID_VERSION;
}
