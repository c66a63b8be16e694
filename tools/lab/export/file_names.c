#include "tools/lab/export/file_names.h"

#include "base/maths.h"
#include "formats/lamp/beam.h"

#include <limits.h>
#include <locale.h>
#include <stdio.h>
#include <wchar.h>
#include <wctype.h>

/* The tables that a lamp's folder may hold, and the devices of Windows. */
static bool is_reserved(Span name)
{
    bool is_numbered = name.size == 4 && is_digit(name.start[3]);
    return span_is_one_of(name, "modes colours colors con nul prn aux") ||
           (is_numbered && span_is_one_of((Span){name.start, 3}, "com lpt"));
}

static void add_number(FileName *name, size_t index)
{
    size_t length = strlen(name->text);
    snprintf(name->text + length, sizeof name->text - length, "~%zu", index + 1);
}

FileName file_name_of(const char *name, size_t index)
{
    FileName safe = {""};
    size_t length = strlen(name);
    bool changed = length == 0 || length > LONGEST_FILE_STEM || is_reserved(span_of(name));
    for (size_t i = 0; i < MIN(length, (size_t)LONGEST_FILE_STEM); i++) {
        bool is_plain = is_letter(name[i]) || is_digit(name[i]) || name[i] == '_' ||
                        ((name[i] & 0x80) && length <= LONGEST_FILE_STEM) ||
                        (i > 0 && strchr("-+. ", name[i]));
        safe.text[i] = (char)(is_plain ? name[i] : '_');
        changed |= !is_plain;
    }
    if (changed) {
        add_number(&safe, index);
    }
    return safe;
}

/* The next character in lower case. A byte that the locale cannot read stands for itself. */
static wint_t take_lower(const char **text)
{
    wchar_t character;
    size_t size = mbrtowc(&character, *text, strlen(*text) + 1, &(mbstate_t){});
    if (size == 0 || size > MB_LEN_MAX) {
        return (unsigned char)*(*text)++;
    }
    *text += size;
    return towlower((wint_t)character);
}

static int compare_ignoring_case(const char *a, const char *b)
{
    for (;;) {
        wint_t first = take_lower(&a);
        wint_t second = take_lower(&b);
        if (first != second || first == 0) {
            return (first > second) - (first < second);
        }
    }
}

/* Equal names keep their order. */
static int compare_names(const void *a, const void *b)
{
    const FileName *first = *(const FileName *const *)a;
    const FileName *second = *(const FileName *const *)b;
    int order = compare_ignoring_case(first->text, second->text);
    return order != 0 ? order : (first > second) - (first < second);
}

/* Of names that differ only in case, all but the first get their number. */
static bool number_twins(FileName *names, size_t count)
{
    FileName **sorted = calloc(count, sizeof *sorted);
    if (!sorted) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        sorted[i] = &names[i];
    }
    /* The C locale knows the cases of ASCII alone. */
    locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    locale_t before = uselocale(utf8);
    qsort(sorted, count, sizeof *sorted, compare_names);
    for (size_t i = count - 1; i > 0; i--) {
        if (compare_ignoring_case(sorted[i]->text, sorted[i - 1]->text) == 0) {
            add_number(sorted[i], (size_t)(sorted[i] - names));
        }
    }
    uselocale(before);
    if (utf8) {
        freelocale(utf8);
    }
    free(sorted);
    return true;
}

static FileName *without_twins(FileName *names, size_t count)
{
    if (names && !number_twins(names, count)) {
        free(names);
        return NULL;
    }
    return names;
}

FileName *file_names_of_sources(const Lamp *lamp)
{
    size_t count = lamp->sources.count;
    FileName *names = calloc(count, sizeof *names);
    for (size_t i = 0; names && i < count; i++) {
        names[i] = file_name_of(lamp->sources.items[i].name, i);
    }
    return without_twins(names, count);
}

FileName *file_names_of_modes(const Lamp *lamp)
{
    size_t count = MAX(lamp->modes.count, 1);
    FileName *names = calloc(count, sizeof *names);
    for (size_t i = 0; names && i < count; i++) {
        names[i] = file_name_of(lamp->modes.count > 0 ? lamp->modes.items[i].name : MODE_ALL, i);
    }
    return without_twins(names, count);
}
