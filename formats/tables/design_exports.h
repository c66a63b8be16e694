/* Recognises the text exports of optical design programs, which have no angles in degrees. We know
 * their layouts only from manuals, so we refuse them, with a message that names the program. */
#ifndef LID_DESIGN_EXPORTS_H
#define LID_DESIGN_EXPORTS_H

#include "formats/base/span.h"

/* What the text is, as "a LightTools mesh"; or NULL. */
const char *design_export_kind(Span text);

#endif
