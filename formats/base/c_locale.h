/* Files and reports have decimal points, whatever locale the program that calls us has set. */
#ifndef LID_C_LOCALE_H
#define LID_C_LOCALE_H

#include <locale.h>

/* Gives the calling thread the C locale, and returns the one that it had. */
locale_t c_locale_enter(void);
void c_locale_leave(const locale_t *previous);

/* The C locale holds from here to the end of the block, however that is left. */
#define USE_C_LOCALE                                                                               \
    __attribute__((cleanup(c_locale_leave), unused)) const locale_t previous_locale =              \
        c_locale_enter()

#endif
