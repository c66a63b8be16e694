/* Finds a source by name, tolerating differences in spelling: "LED 1" and "led_01 [%]" both match
 * led_1. */
#ifndef LID_SOURCE_NAMES_H
#define LID_SOURCE_NAMES_H

#include "formats/lamp/lamp.h"

typedef struct LooseName {
    char *key;
    size_t source;
} LooseName;

typedef struct SourceNames {
    SourceIndex exact;
    LIST_OF(LooseName) loose; /* sorted by key */
} SourceNames;

/* Start it zeroed, and free it whatever this returns. */
bool source_names_create(SourceNames *names, const Lamp *lamp, lid_error *error);
void source_names_free(SourceNames *names);

/* An exact match is preferred. Returns -1 if no source matches, or if two match equally well. */
ptrdiff_t source_names_find(const SourceNames *names, Span cell);

#endif
