#include "formats/base/choice.h"

#include <strings.h>

int choice_find(const char *names, Span name)
{
    Span rest = span_of(names);
    for (int choice = 0; rest.size > 0; choice++) {
        Span candidate = span_take_until(&rest, '|');
        if (candidate.size == name.size &&
            strncasecmp(candidate.start, name.start, name.size) == 0) {
            return choice;
        }
    }
    return -1;
}

Span choice_name(const char *names, int choice)
{
    Span rest = span_of(names);
    for (int i = 0; i < choice; i++) {
        span_take_until(&rest, '|');
    }
    return span_take_until(&rest, '|');
}
