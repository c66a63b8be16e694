/* One layer's patches and texels as two sections. See "Cookies" in lid(5). */
#ifndef LID_COOKIE_SECTIONS_H
#define LID_COOKIE_SECTIONS_H

#include "formats/container/sections.h"
#include "tools/lab/pack/layer_fit.h"

bool cookies_write(Sections *sections, lid_cookie_tags tags, const FittedLayer *fitted,
                   Workers workers, lid_error *error);

#endif
