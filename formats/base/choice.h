/* Lists of names such as "road|wall|sphere", in the order of an enum. */
#ifndef LID_CHOICE_H
#define LID_CHOICE_H

#include "formats/base/span.h"

int choice_find(const char *names, Span name);   /* -1 if it is not there */
Span choice_name(const char *names, int choice); /* empty if `choice` is out of range */

#endif
