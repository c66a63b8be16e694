/* What an <object> or a <signal> is. Their types are free text in practice, so names count too. */
#ifndef LID_OBJECT_KINDS_H
#define LID_OBJECT_KINDS_H

#include "formats/base/xml.h"
#include "world/roads/network.h"

typedef struct ObjectType {
    ObjectKind kind;
    const char *words;
    double length_m, width_m, height_m; /* for files that give none */
} ObjectType;

/* NULL for paint and other things that lie flat on the road. */
const ObjectType *object_type_of(const XmlElement *object);

/* False for a signal that is painted on the road. */
bool signal_kind_of(const XmlElement *signal, SignalKind *kind);

#endif
