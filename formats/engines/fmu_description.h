/* An FMU's modelDescription.xml, as FMI 2.0 section 2.2 specifies it. */
#ifndef LID_FMU_DESCRIPTION_H
#define LID_FMU_DESCRIPTION_H

#include "fmu/variables.h"
#include "formats/base/buffer.h"

void fmu_describe(Buffer *out, const FmuLayout *layout,
                  const float *const start_weights[SIDE_COUNT], const char *guid);

#endif
