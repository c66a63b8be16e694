#include "formats/drive/dimming_columns.h"

#include "formats/base/words.h"
#include "formats/tables/cells/csv_units.h"
#include "formats/tables/cells/vocabulary.h"

#include <math.h>

/* These name light whatever the unit is, since a detector may give volts or amperes. */
#define FLUX_WORDS                                                                                 \
    "flux* flusso flujo lichtstrom* phi phiv φ* light licht lumin* radiant optical photo* "        \
    "brightness helligkeit *光束* *光通量* " ILLUMINANCE_WORDS
#define LIGHT_WORDS "output lm lumen* cd iv"
#define LIGHT_UNITS "[lm] [klm] [cd] [kcd] [mcd] [lx] [klx] [mlx] [fc] [cd/m²]"
#define CURRENT_WORDS "current strom *strom courant corrente corriente if ток *電流* *电流*"
#define SETTING_WORDS                                                                              \
    "power leistung "                                                                              \
    "pwm duty tastgrad tastverhaltnis weight share dimming dim drive input setting"
#define NEITHER_WORDS                                                                              \
    "voltage *spannung tension tensione vf uf u temp temperatur* tj tc cct wavelength "            \
    "wellenlange "                                                                                 \
    "*電圧* *电压* " TIME_WORDS
/* These are about the flux, but are not it. */
#define DERIVED_WORDS                                                                              \
    "efficacy efficiency effizienz *ausbeute wirkungsgrad std sd deviation tolerance"

typedef enum Meaning {
    MEANS_UNKNOWN,
    MEANS_CURRENT,
    MEANS_SETTING, /* stands for the current where the table has none: "PWM [%]" */
    MEANS_FLUX,
    MEANS_NEITHER
} Meaning;

double amperes_per(const char *unit)
{
    Span name = span_of(unit ? unit : "");
    if (span_is(name, "[A]")) {
        return 1;
    }
    if (span_is(name, "[mA]")) {
        return 1e-3;
    }
    return span_is(name, "[µA]") ? 1e-6 : 0;
}

/* "Max flux" is a limit. "Flux [% of max]" and "I/Imax" are not. */
static bool names_limit(Span heading)
{
    size_t size = 0;
    while (size < heading.size && !strchr("/%", heading.start[size])) {
        size++;
    }
    return has_word((Span){heading.start, size}, BOUND_WORDS) && !has_word(heading, RELATIVE_WORDS);
}

static Meaning meaning_of(Span heading, const char *unit)
{
    Span unit_name = span_of(unit ? unit : "");
    if (names_limit(heading) || has_word(heading, DERIVED_WORDS) || span_is(unit_name, "[lm/W]")) {
        return MEANS_NEITHER;
    }
    if (span_is_one_of(unit_name, LIGHT_UNITS)) {
        return MEANS_FLUX;
    }
    bool names_current =
        has_word(heading, "current") && amperes_per(unit) > 0 && !has_word(heading, "photo*");
    if (has_word(heading, FLUX_WORDS) && !names_current) {
        return span_is_one_of(unit_name, "[K] [nm] [°C]") ? MEANS_NEITHER : MEANS_FLUX;
    }
    if (amperes_per(unit) > 0) {
        return MEANS_CURRENT;
    }
    bool is_radiant = has_word(heading, "output po") && span_is_one_of(unit_name, "[W] [mW]");
    if (is_radiant || has_word(heading, INTENSITY_WORDS)) {
        return MEANS_FLUX;
    }
    if (has_word(heading, "signal detector sensor") && !has_word(heading, NEITHER_WORDS)) {
        return MEANS_UNKNOWN; /* its volts may be a photometer's */
    }
    if ((unit && !span_is(unit_name, "[counts]")) || has_word(heading, NEITHER_WORDS)) {
        return MEANS_NEITHER;
    }
    if (has_word(heading, CURRENT_WORDS)) {
        return MEANS_CURRENT;
    }
    if (has_word(heading, LIGHT_WORDS)) {
        return MEANS_FLUX;
    }
    return has_word(heading, SETTING_WORDS) ? MEANS_SETTING : MEANS_UNKNOWN;
}

static bool knows_heading(Span heading)
{
    return meaning_of(heading, heading_unit(heading)) != MEANS_UNKNOWN;
}

const NumberTableKind dimming_table_kind = {2, knows_heading, "current and flux"};

static Meaning meaning_of_column(const NumberColumn *column)
{
    return meaning_of(column->heading, column->unit);
}

/* As are a flux in lumens and the same in per cent, to within their rounding. */
static bool are_in_proportion(const NumberTable *table, const NumberColumn *a,
                              const NumberColumn *b)
{
    const double rounding = 0.01;
    double a_sum = 0;
    double b_sum = 0;
    for (size_t i = 0; i < table->rows.count; i++) {
        a_sum += number_table_cell(table, table->rows.items[i], a).value;
        b_sum += number_table_cell(table, table->rows.items[i], b).value;
    }
    for (size_t i = 0; i < table->rows.count; i++) {
        double a_share = number_table_cell(table, table->rows.items[i], a).value / a_sum;
        double b_share = number_table_cell(table, table->rows.items[i], b).value / b_sum;
        if (!(fabs(a_share - b_share) * (double)table->rows.count <= 2 * rounding)) {
            return false;
        }
    }
    return true;
}

/* Leaves `found` NULL if no column has that meaning. Of two that agree, one with a unit counts. */
static bool find_column(const NumberTable *table, Meaning meaning, const NumberColumn **found)
{
    for (size_t i = 0; i < table->columns.count; i++) {
        const NumberColumn *column = &table->columns.items[i];
        if (meaning_of_column(column) != meaning) {
            continue;
        }
        if (*found && !are_in_proportion(table, *found, column)) {
            return number_table_fail(table, table->header_line,
                                     "both \"%.*s\" and \"%.*s\" could be the %s; leave one out",
                                     SPAN_QUOTE((*found)->heading), SPAN_QUOTE(column->heading),
                                     meaning == MEANS_FLUX ? "flux" : "current");
        }
        *found = !*found || (column->unit && !(*found)->unit) ? column : *found;
    }
    return true;
}

/* Of just two columns, one that is not understood is what is still missing, the current first. */
static void fill_by_place(const NumberTable *table, DimmingColumns *columns)
{
    for (size_t i = 0; table->columns.count == 2 && i < 2; i++) {
        const NumberColumn *column = &table->columns.items[i];
        bool may_be_flux = meaning_of_column(column) == MEANS_SETTING &&
                           column != columns->current &&
                           has_word(column->heading, "dim dimming share");
        if (meaning_of_column(column) != MEANS_UNKNOWN && !may_be_flux) {
            continue;
        }
        if (table->has_header) {
            number_table_warn(table, table->header_line,
                              "the heading \"%.*s\" is not known, and is taken for the %s",
                              SPAN_QUOTE(column->heading), columns->current ? "flux" : "current");
        }
        *(columns->current ? &columns->flux : &columns->current) = column;
    }
}

bool dimming_find_columns(const NumberTable *table, DimmingColumns *columns)
{
    *columns = (DimmingColumns){0};
    if (!find_column(table, MEANS_FLUX, &columns->flux) ||
        !find_column(table, MEANS_CURRENT, &columns->current) ||
        (!columns->current && !find_column(table, MEANS_SETTING, &columns->current))) {
        return false;
    }
    fill_by_place(table, columns);
    if (!columns->current || !columns->flux) {
        return number_table_fail(table, table->header_line,
                                 "no column is known as the %s, by its name or its unit; expected "
                                 "headings such as \"current [mA]\" and \"flux [lm]\"",
                                 columns->flux ? "current" : "flux");
    }
    for (size_t i = 0; i < table->columns.count; i++) {
        const NumberColumn *column = &table->columns.items[i];
        if (column != columns->current && column != columns->flux) {
            number_table_pass_over(table, column);
        }
    }
    return true;
}
