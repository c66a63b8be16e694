#include "formats/base/c_locale.h"

locale_t c_locale_enter(void)
{
    locale_t c_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return c_locale ? uselocale(c_locale) : (locale_t)0;
}

void c_locale_leave(const locale_t *previous)
{
    if (*previous) {
        freelocale(uselocale(*previous));
    }
}
