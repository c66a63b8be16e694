/* What a browser runs: the page, and the modules for three.js. Their sources are in this folder,
 * and the Makefile compiles them in, with those of shaders/beam. */
#ifndef LID_WEB_FILES_H
#define LID_WEB_FILES_H

#include "formats/base/buffer.h"

typedef struct PageContents {
    Buffer lamps[2]; /* from web_lamp_write; the second is empty unless they are a pair */
    Buffer facts;    /* JSON: the type Facts of contents.js */
} PageContents;

/* One HTML file. The contents go in as base64, so that no text of theirs is ever read as markup. */
void web_add_page(Buffer *out, const PageContents *contents);

extern const char *const web_three_modules[]; /* their files' names, and then NULL */
void web_add_three_module(Buffer *out, const char *name);

#endif
