/* IES TM-33, which is also ATLA S001: what its readers for XML and for JSON share. */
#ifndef LID_TM33_H
#define LID_TM33_H

#include "formats/lamp/reading/reading.h"

#define TM33_ROOTS "IESTM33 IESTM33-22 IESTM33-23 ATLA_S001_A ATLA_S001 LuminaireOpticalData"

typedef struct Tm33Point {
    Angles at; /* h and v as the file has them */
    double value;
    size_t line; /* 0 in JSON, as are all lines here */
} Tm33Point;

typedef LIST_OF(Tm33Point) Tm33Points;

/* Zero, or an empty text, where the file says nothing. */
typedef struct Tm33Emitter {
    size_t number; /* from 1 */
    size_t line;
    Span description, symmetry;
    Span goniometer;
    size_t goniometer_line;
    double quantity, h_count, v_count;
    double multiplier; /* 1 if none is given */
    Tm33Points points;
} Tm33Emitter;

typedef LIST_OF(Tm33Emitter) Tm33Emitters;

/* Makes a source of each emitter that has points. */
bool tm33_add_emitters(Reading *reading, const Tm33Emitters *emitters);
void tm33_free_emitters(Tm33Emitters *emitters);

/* Keeps a field of the header as metadata of the whole lamp. */
void tm33_note(Reading *reading, const char *key, Span value);

#endif
