/* One grid's cookies: the patch table and the texture array. */
#ifndef LID_COOKIES_H
#define LID_COOKIES_H

#include "base/nodes.h"
#include "core/reading/container.h"

/* Call lid_cookies_free afterwards, whatever this returns. */
bool lid_cookies_read(lid_cookies *cookies, const lid_container *container, lid_cookie_tags tags,
                      const lid_grid *grid, size_t source_count, lid_error *error);
void lid_cookies_free(lid_cookies *cookies);

/* Gives the cookies a dark array that holds this many texels. NULL when memory runs out. */
void *lid_cookies_allocate(lid_cookies *cookies, size_t texel_count);

/* A view with just one source's patches, and only the levels that those use. */
lid_cookies lid_cookie_of(const lid_cookies *cookies, size_t source);

/* The nodes of the grid under a patch, and under `margin` more cells of its level all round. */
NodeBox lid_patch_nodes(const lid_patch *patch, const lid_grid *grid, uint32_t margin);

#endif
