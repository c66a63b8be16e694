/* The text exports of optical design programs, which give no angles in degrees. Their layouts are
 * known from manuals alone, so they are named and refused. */
#ifndef LID_DESIGN_EXPORTS_H
#define LID_DESIGN_EXPORTS_H

#include "formats/base/span.h"

/* What the text is, as "a LightTools mesh"; or NULL. */
const char *design_export_kind(Span text);

#endif
