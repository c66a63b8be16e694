#include "formats/drive/currents.h"

#include "formats/base/number.h"
#include "formats/base/words.h"
#include "formats/tables/cells/csv_units.h"

#include <math.h>

#define CURRENT_WORDS "current strom courant corriente"
#define FULL_WORDS "full nominal rated max maximum"
#define FULL_CURRENT_COMPOUNDS "nennstrom maximalstrom"
#define UNIT_FILLERS "a ma in"

/* Takes "mA" or "A" off the end, and gives that unit in amperes; or 0. */
static double take_unit(Span *text)
{
    Span rest = *text;
    double amperes = span_take_suffix(&rest, "mA") ? 1e-3 : span_take_suffix(&rest, "A") ? 1 : 0;
    if (amperes == 0 || (rest.size > 0 && is_letter(rest.start[rest.size - 1]))) {
        return 0;
    }
    *text = span_trim(rest);
    return amperes;
}

/* A lone A needs square brackets, since "LED (A)" and "LED A" are names. */
static double take_heading_unit(Span *label)
{
    static const struct {
        const char *ending;
        double amperes;
    } units[] = {{"[mA]", 1e-3}, {"(mA)", 1e-3}, {" in mA", 1e-3}, {"/mA", 1e-3},
                 {"_mA", 1e-3},  {" mA", 1e-3},  {"[A]", 1},       {" in A", 1}};
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (span_take_suffix(label, units[i].ending)) {
            *label = span_trim(*label);
            return units[i].amperes;
        }
    }
    bool is_of_current = has_word(*label, CURRENT_WORDS " " FULL_CURRENT_COMPOUNDS);
    return is_of_current && (span_take_suffix(label, "(A)") || span_take_suffix(label, "_A")) ? 1
                                                                                              : 0;
}

WeightUnit weight_unit_of(Span heading, Span unit)
{
    Span bare = label_bracket(unit).size > 0 ? label_bracket(unit) : span_trim(unit);
    double amperes = span_is_one_of(bare, "mA A") ? take_unit(&bare) : take_heading_unit(&heading);
    return (WeightUnit){label_is_percent(heading) || label_is_percent(unit) ? 0.01 : 1, amperes};
}

Span label_without_current(Span label)
{
    take_heading_unit(&label);
    return label;
}

bool label_names_full_current(Span label)
{
    return is_made_of(label, FULL_CURRENT_COMPOUNDS, UNIT_FILLERS) ||
           (has_word(label, FULL_WORDS) &&
            is_made_of(label, CURRENT_WORDS, FULL_WORDS " " UNIT_FILLERS " led drive"));
}

/* Gives no current for "1,000 mA", which could mean one or a thousand. */
static double amperes_of(CellKind kind, double value, double unit_a)
{
    bool is_unclear =
        unit_a < 1 && (kind.form == CELL_MAYBE_POINT || kind.form == CELL_MAYBE_COMMA);
    return cell_is_number(kind) && kind.suffix == SUFFIX_NONE && !is_unclear ? value * unit_a : NAN;
}

/* `unit_a` is for a text that has no unit of its own, and may be 0. */
static double parse_current_a(Span text, double unit_a)
{
    text = span_trim(text);
    double own_unit_a = take_unit(&text);
    unit_a = own_unit_a > 0 ? own_unit_a : unit_a;
    double value = 0;
    CellKind kind = cell_parse(text, &value);
    return unit_a > 0 ? amperes_of(kind, value, unit_a) : NAN;
}

/* A share is never in the thousands, so a point or a comma in it is always the decimal mark. */
WeightCell weight_cell_read(const CsvTable *table, const CsvRow *row, size_t column,
                            WeightUnit unit)
{
    CellKind kind = csv_kind(table, row, column);
    double value = csv_number(table, row, column);
    if (!cell_is_number(kind)) {
        return (WeightCell){parse_current_a(csv_text(table, row, column), 0), true};
    }
    if (kind.suffix == SUFFIX_PERCENT) {
        return (WeightCell){value / 100};
    }
    if (unit.amperes > 0) {
        return (WeightCell){amperes_of(kind, value, unit.amperes), true};
    }
    return (WeightCell){kind.suffix == SUFFIX_NONE ? value / (1 / unit.share) : NAN};
}

double weight_of_cell(WeightCell cell, double full_a, const char *source, lid_error *why)
{
    const double rounding = 1e-6; /* a full current is kept as a float */
    if (isnan(cell.value)) {
        lid_error_set(why, LID_ERROR_INPUT, NULL, 0,
                      "is not a weight, such as 0.5 or 50%%, nor a current, such as 1200 mA");
    } else if (!cell.is_current) {
        if (cell.value >= 0 && cell.value <= 1) {
            return cell.value;
        }
        lid_error_set(why, LID_ERROR_INPUT, NULL, 0,
                      "is not a weight: it is out of range; use 0 to 1, or 0%% to 100%%");
    } else if (full_a <= 0) {
        lid_error_set(why, LID_ERROR_INPUT, NULL, 0,
                      "is a current, but \"%.60s\" states no full current: give its file a line "
                      "such as \"Current: 700 mA\", or the modes a column \"full current [mA]\"",
                      source);
    } else if (cell.value >= 0 && cell.value <= full_a * (1 + rounding)) {
        return fmin(cell.value / full_a, 1);
    } else {
        lid_error_set(why, LID_ERROR_INPUT, NULL, 0, "is out of range: \"%.60s\" takes 0 to %g mA",
                      source, 1000 * full_a);
    }
    return NAN;
}

/* A source is measured at its full current, so a plain "Current" in its file states that too. */
static double noted_current_a(const Note *note)
{
    Span key = span_of(note->key);
    span_take_prefix(&key, "_");
    bool is_of_current = label_names_full_current(key) ||
                         is_made_of(key, CURRENT_WORDS " messstrom",
                                    UNIT_FILLERS " led drive forward test measured operating");
    return is_of_current ? parse_current_a(span_of(note->value), take_heading_unit(&key)) : NAN;
}

bool note_states_full_current(const Note *note)
{
    return noted_current_a(note) > 0;
}

float *lamp_full_currents_a(const Lamp *lamp)
{
    float *currents_a = calloc(lamp->sources.count + 1, sizeof *currents_a);
    float of_lamp_a = 0;
    /* A later note replaces an earlier one. */
    for (size_t i = 0; currents_a && i < lamp->notes.count; i++) {
        const Note *note = &lamp->notes.items[i];
        double current_a = noted_current_a(note);
        if (current_a > 0 && current_a < 1e6 && note->source < (ptrdiff_t)lamp->sources.count) {
            *(note->source < 0 ? &of_lamp_a : &currents_a[note->source]) = (float)current_a;
        }
    }
    for (size_t i = 0; currents_a && i < lamp->sources.count; i++) {
        currents_a[i] = currents_a[i] > 0 ? currents_a[i] : of_lamp_a;
    }
    return currents_a;
}
