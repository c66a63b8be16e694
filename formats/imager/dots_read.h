/* The table of dots that a .imager file names as its `warp`. See lid-imagers(7). */
#ifndef LID_DOTS_READ_H
#define LID_DOTS_READ_H

#include "formats/tables/typed/table_file.h"
#include "photometry/imager/lens.h"

typedef LIST_OF(LensDot) LensDots;

/* `lamp` takes the warnings. The caller frees dots->items, whatever this returns. */
bool lens_dots_read(LensDots *dots, TableText content, const lid_imager *optics, Lamp *lamp,
                    lid_error *error);

#endif
