#include "tools/lidview/options/option_values.h"

#include "formats/base/buffer.h"
#include "formats/base/choice.h"
#include "formats/base/number.h"

#include <assert.h>
#include <stdio.h>

NumbersText pair_text(Pair pair, char separator)
{
    NumbersText out;
    snprintf(out.text, sizeof out.text, "%s%c%s", number_format_double(pair.first).text, separator,
             number_format_double(pair.second).text);
    return out;
}

NumbersText floats_text(const float *values, size_t count)
{
    assert(count * sizeof(NumberText) <= sizeof(NumbersText));
    NumbersText out = {""};
    for (size_t i = 0; i < count; i++) {
        size_t used = strlen(out.text);
        snprintf(out.text + used, sizeof out.text - used, "%s%s", i > 0 ? "," : "",
                 number_format_float(values[i]).text);
    }
    return out;
}

/* A number outside the option's range, such as a visibility of 0, stands for "not given". */
static void add_number(Buffer *text, const Option *option, double value)
{
    if (option->high <= option->low || (value >= option->low && value <= option->high)) {
        buffer_add_text(text, number_format_double(value).text);
    }
}

/* Adds nothing for an option that is not in force. The switch has no default, so that the compiler
 * asks for each new kind. */
static void add_value(Buffer *text, const Option *option)
{
    int whole = 0;
    Pair pair = {0};
    switch (option->kind) {
    case OPTION_FLAG:
        buffer_add_text(text, *(bool *)option->target ? "on" : "");
        break;
    case OPTION_TEXT:
        buffer_add_text(text, *(const char **)option->target ? *(const char **)option->target : "");
        break;
    case OPTION_NUMBER:
        add_number(text, option, *(double *)option->target);
        break;
    case OPTION_INTEGER:
    case OPTION_SQUARE:
        add_number(text, option, *(int *)option->target);
        break;
    case OPTION_CHOICE:
        memcpy(&whole, option->target, sizeof whole);
        if (whole >= option->low) {
            buffer_printf(text, "%.*s",
                          SPAN_QUOTE(choice_name(option->value, whole - (int)option->low)));
        }
        break;
    case OPTION_PAIR:
    case OPTION_SIZE:
    case OPTION_RANGE:
    case OPTION_ANGLES:
        memcpy(&pair, option->target, sizeof pair);
        buffer_add_text(text, pair_text(pair, option->kind == OPTION_SIZE ? 'x' : ',').text);
        break;
    case OPTION_TEXTS:
    case OPTION_ORDERED:
    case OPTION_PAIRS:
    case OPTION_ANGLE_LIST:
        break; /* lists stay as they were given */
    }
}

void option_values_note(Setup *values, const OptionSet *set)
{
    for (size_t i = 0; i < set->count; i++) {
        Buffer text = {0};
        add_value(&text, &set->options[i]);
        setup_add(values, set->options[i].name, buffer_text(&text), 0);
        values->failed |= text.failed;
        buffer_free(&text);
    }
}

void option_values_put_changes(Setup *setup, const OptionSet *set, const Setup *before)
{
    Setup now = {0};
    option_values_note(&now, set);
    setup->failed |= now.failed || before->failed;
    for (size_t i = 0; !setup->failed && i < now.count; i++) {
        const SetupEntry *entry = &now.items[i];
        if (strcmp(entry->value, before->items[i].value) == 0) {
            continue;
        }
        setup_drop(setup, entry->name);
        if (*entry->value) {
            setup_add(setup, entry->name, set->options[i].value ? entry->value : NULL, 0);
        }
    }
    setup_free(&now);
}
