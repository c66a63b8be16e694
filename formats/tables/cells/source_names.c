#include "formats/tables/cells/source_names.h"

#include "formats/base/cell.h"
#include "formats/base/words.h"
#include "formats/tables/cells/csv_label.h"

/* The key for fuzzy matching: the name without case, accents, leading zeros and separators. NULL if
 * memory runs out. */
static char *loose_key(Span name)
{
    char *key = calloc(name.size + 1, 1);
    if (!key) {
        return NULL;
    }
    Span folded = fold_letters(name, key);
    size_t size = 0;
    for (size_t i = 0; i < folded.size; i++) {
        char c = key[i];
        bool follows_digit = size > 0 && is_digit(key[size - 1]);
        bool precedes_digit = i + 1 < folded.size && is_digit(key[i + 1]);
        if (strchr(" _-.:", c) && follows_digit && precedes_digit) {
            key[size++] = '_'; /* keeps 1_11 and 11_1 distinct */
        } else if (!strchr(" _-.:", c) && (c != '0' || follows_digit || !precedes_digit)) {
            key[size++] = c;
        }
    }
    key[size] = '\0';
    return key;
}

static int compare_keys(const void *a, const void *b)
{
    return strcmp(((const LooseName *)a)->key, ((const LooseName *)b)->key);
}

bool source_names_create(SourceNames *names, const Lamp *lamp, lid_error *error)
{
    for (size_t i = 0; i < lamp->sources.count; i++) {
        LooseName name = {loose_key(span_of(lamp->sources.items[i].name)), i};
        if (!name.key || !LIST_PUSH(names->loose, name)) {
            free(name.key);
            return lid_fail_memory(error);
        }
    }
    if (names->loose.count > 1) {
        qsort(names->loose.items, names->loose.count, sizeof(LooseName), compare_keys);
    }
    return source_index_create(&names->exact, lamp, error);
}

void source_names_free(SourceNames *names)
{
    for (size_t i = 0; i < names->loose.count; i++) {
        free(names->loose.items[i].key);
    }
    free(names->loose.items);
    source_index_free(&names->exact);
}

static Span without_file_ending(Span name)
{
    for (size_t dot = name.size; dot-- > 0;) {
        if (name.start[dot] == '.' &&
            span_is_one_of(span_skip(name, dot + 1), LIKELY_LAB_FILE_ENDINGS)) {
            return (Span){name.start, dot};
        }
    }
    return name;
}

ptrdiff_t source_names_find(const SourceNames *names, Span cell)
{
    ptrdiff_t source = source_index_find_cell(&names->exact, cell);
    if (source >= 0 || names->loose.count == 0) {
        return source;
    }
    LooseName wanted = {loose_key(without_file_ending(label_without_unit(cell_unescaped(cell))))};
    const LooseName *first = names->loose.items;
    const LooseName *last = first + names->loose.count - 1;
    const LooseName *found =
        wanted.key ? bsearch(&wanted, first, names->loose.count, sizeof wanted, compare_keys)
                   : NULL;
    bool has_twin = found && ((found > first && compare_keys(found - 1, found) == 0) ||
                              (found < last && compare_keys(found + 1, found) == 0));
    free(wanted.key);
    return found && !has_twin ? (ptrdiff_t)found->source : -1;
}
