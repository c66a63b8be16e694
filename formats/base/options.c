#include "formats/base/options.h"

#include "base/maths.h"
#include "formats/base/buffer.h"
#include "formats/base/cell.h"
#include "formats/base/choice.h"
#include "formats/base/number.h"

#include <assert.h>
#include <stdio.h>

#define SHORTEST_RANGE 0.01

void options_add(OptionSet *set, const char *heading, const Option *options, size_t count)
{
    assert(set->count + count <= MAX_OPTIONS);
    set->headings[set->count] = heading;
    for (size_t i = 0; i < count; i++) {
        /* An earlier one would hide this one. */
        assert(!options_find(set, span_of(options[i].name), NULL));
        set->options[set->count++] = options[i];
    }
}

const Option *options_find(const OptionSet *set, Span name, lid_error *error)
{
    for (size_t i = 0; i < set->count; i++) {
        if (span_is(name, set->options[i].name)) {
            return &set->options[i];
        }
    }
    Buffer known = {0};
    for (size_t i = 0; error && i < set->count; i++) {
        buffer_printf(&known, "%s--%s", i > 0 ? ", " : "", set->options[i].name);
    }
    lid_error_set(error, LID_ERROR_INPUT, NULL, 0, "unknown option %s%.*s; the options are %s",
                  name.size > 0 && name.start[0] == '-' ? "" : "--", SPAN_QUOTE(name),
                  buffer_text(&known));
    buffer_free(&known);
    return NULL;
}

static bool in_range(const Option *option, double value)
{
    return option->high <= option->low || (value >= option->low && value <= option->high);
}

const char *options_first_given(const OptionSet *set, const char *prefix)
{
    for (size_t i = 0; i < set->count; i++) {
        if (set->given[i] && strncmp(set->options[i].name, prefix, strlen(prefix)) == 0) {
            return set->options[i].name;
        }
    }
    return NULL;
}

bool option_takes_pairs(const Option *option)
{
    return option->kind == OPTION_PAIRS || option->kind == OPTION_ANGLE_LIST;
}

static bool parse_half(const Option *option, Span text, CellSuffix side, double *value)
{
    CellKind kind = cell_parse(text, value);
    bool is_angle = option->kind == OPTION_ANGLES || option->kind == OPTION_ANGLE_LIST;
    bool suits = kind.suffix <= SUFFIX_DEGREES || (kind.suffix == side && is_angle);
    return cell_is_number(kind) && !span_has(text, ',') && suits && in_range(option, *value);
}

static bool parse_pair(const Option *option, const char *text, Pair *pair)
{
    Span second = span_of(text);
    bool is_size = option->kind == OPTION_SIZE || option->kind == OPTION_SQUARE;
    Span first = span_take_until(&second, is_size ? 'x' : ',');
    if (is_size && first.size == strlen(text)) {
        second = first;
    }
    return parse_half(option, first, SUFFIX_LEFT_RIGHT, &pair->first) &&
           parse_half(option, second, SUFFIX_UP_DOWN, &pair->second) &&
           (option->kind != OPTION_RANGE || pair->second >= pair->first + SHORTEST_RANGE);
}

static bool parse_choice(const Option *option, const char *text)
{
    int found = choice_find(option->value, span_of(text));
    int choice = (int)option->low + found;
    memcpy(option->target, &choice, sizeof choice);
    return found >= 0;
}

static bool store(const Option *option, const char *text)
{
    double number = 0;
    Pair pair = {0};
    switch (option->kind) {
    case OPTION_TEXT:
        *(const char **)option->target = text;
        return *text != '\0';
    case OPTION_TEXTS:
        return LIST_PUSH(*(TextList *)option->target, text);
    case OPTION_ORDERED:
        return *text &&
               LIST_PUSH(*(OrderedList *)option->target, (OrderedText){option->name, text});
    case OPTION_NUMBER:
        return number_parse(span_of(text), option->target) &&
               in_range(option, *(double *)option->target);
    case OPTION_INTEGER:
        if (!number_parse(span_of(text), &number) || !in_range(option, number)) {
            return false;
        }
        *(int *)option->target = (int)number;
        return number == floor(number);
    case OPTION_SQUARE:
        if (!parse_pair(option, text, &pair)) {
            return false;
        }
        *(int *)option->target = (int)pair.first;
        return pair.first == pair.second && pair.first == floor(pair.first);
    case OPTION_CHOICE:
        return parse_choice(option, text);
    case OPTION_PAIR:
    case OPTION_SIZE:
    case OPTION_RANGE:
    case OPTION_ANGLES:
        return parse_pair(option, text, &pair) && memcpy(option->target, &pair, sizeof pair);
    case OPTION_PAIRS:
    case OPTION_ANGLE_LIST:
        return parse_pair(option, text, &pair) && LIST_PUSH(*(PairList *)option->target, pair);
    default:
        return false;
    }
}

static bool fail_value(const Option *option, const char *text, lid_error *error)
{
    char range[80] = "";
    if (option->high > option->low) {
        snprintf(range, sizeof range, " from %g to %g", option->low, option->high);
    }
    return lid_fail(error, NULL, 0, "--%s takes %s%s%s, not \"%.60s\"", option->name,
                    option->value ? option->value : "no value", range,
                    option->kind == OPTION_RANGE ? ", the smaller first" : "", text);
}

bool options_take(OptionSet *set, const Option *option, const char *text, lid_error *error)
{
    set->given[option - set->options] = true;
    if (text) {
        return store(option, text) || fail_value(option, text, error);
    }
    if (option->kind != OPTION_FLAG) {
        return lid_fail(error, NULL, 0, "--%s needs a value: %s", option->name, option->value);
    }
    *(bool *)option->target = true;
    return true;
}

bool options_parse(OptionSet *set, const char *const *words, lid_error *error)
{
    for (; words && *words; words++) {
        const char *equals = strchr(*words, '=');
        const Option *option = options_find(set, (Span){*words, strcspn(*words, "=")}, error);
        if (!option || !options_take(set, option, equals ? equals + 1 : NULL, error)) {
            return false;
        }
    }
    return true;
}

bool options_have(const OptionSet *set, const char *name)
{
    const Option *option = options_find(set, span_of(name), NULL);
    return option && set->given[option - set->options];
}

bool options_check_scopes(const OptionSet *set, const OptionScope *scopes, size_t count,
                          lid_error *error)
{
    for (size_t i = 0; i < count; i++) {
        if (!scopes[i].applies && options_have(set, scopes[i].name)) {
            return lid_fail(error, NULL, 0, "--%s is only for %s", scopes[i].name, scopes[i].use);
        }
    }
    return true;
}

void options_free(OptionSet *set)
{
    for (size_t i = 0; i < set->count; i++) {
        const Option *option = &set->options[i];
        if (option->kind == OPTION_TEXTS) {
            free(((TextList *)option->target)->items);
        } else if (option->kind == OPTION_ORDERED) {
            OrderedList *shared = option->target;
            free(shared->items);
            *shared = (OrderedList){0};
        } else if (option_takes_pairs(option)) {
            free(((PairList *)option->target)->items);
        }
    }
    set->count = 0;
}
