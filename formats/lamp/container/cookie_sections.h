/* One layer's patches and texels as two sections. See "Cookies" in lid(5). */
#ifndef LID_COOKIE_SECTIONS_H
#define LID_COOKIE_SECTIONS_H

#include "formats/lamp/container/layer_fit.h"
#include "formats/lamp/container/sections.h"

bool cookies_write(Sections *sections, lid_cookie_tags tags, const FittedLayer *fitted,
                   Workers workers, lid_error *error);

#endif
