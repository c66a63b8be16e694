#include "formats/drive/dimming_read.h"

#include "formats/base/number.h"
#include "formats/drive/currents.h"
#include "formats/drive/dimming_columns.h"
#include "formats/tables/cells/csv_units.h"

#include <math.h>

void add_dimming_options(OptionSet *set, DimmingOptions *options)
{
    const Option rows[] = {
        {"dimming", "EXPONENT|FILE", OPTION_TEXT, &options->curve,
         "flux is the weight to this power (1), or follows a table"},
        {"bits", "N", OPTION_INTEGER, &options->bits, "round weights to this many bits", 1, 16},
    };
    OPTIONS_ADD(set, NULL, rows);
}

typedef struct CurveFile {
    NumberTable table;
    DimmingColumns columns;
    bool is_in_amperes;
    bool has_doubtful_flux; /* such as 1.129, where nothing shows the decimal mark */
} CurveFile;

#define curve_fail(file, row, ...) number_table_fail(&(file)->table, (row)->line, __VA_ARGS__)

/* Only milliamperes and less run into the thousands. */
static bool read_current(const CurveFile *file, const CsvRow *row, WeightCell *current)
{
    const NumberColumn *column = file->columns.current;
    Quantity cell = number_table_cell(&file->table, row, column);
    double unit_a = amperes_per(cell.unit);
    if (!cell_is_number(cell.kind) || (cell.unit && unit_a == 0) ||
        (cell.kind.suffix != SUFFIX_NONE && cell.kind.suffix != SUFFIX_PERCENT)) {
        return curve_fail(file, row, "expected a current in column %zu", column->index + 1);
    }
    if (unit_a > 0 && unit_a < 1 && !quantity_settle(&cell, file->table.mark)) {
        return curve_fail(file, row,
                          "the current could be %g or %g %s; write it with no thousands mark",
                          cell.value, 1000 * cell.value, cell.unit);
    }
    bool is_percent = cell.kind.suffix == SUFFIX_PERCENT || label_is_percent(column->heading) ||
                      label_is_percent(column->unit_cell);
    *current = unit_a > 0 ? (WeightCell){cell.value * unit_a, true}
                          : (WeightCell){is_percent ? cell.value / 100 : cell.value};
    return true;
}

/* The flux counts only by its ratios, so any unit will do, if it is the same in every row. */
static bool read_flux(CurveFile *file, const CsvRow *row, double *flux)
{
    const NumberColumn *column = file->columns.flux;
    Quantity cell = number_table_cell(&file->table, row, column);
    file->has_doubtful_flux |= !quantity_settle(&cell, file->table.mark);
    *flux = cell.value;
    return (cell_is_number(cell.kind) && (!cell.unit || cell.unit == column->unit)) ||
           curve_fail(file, row, "expected a flux in column %zu, in the unit of the others",
                      column->index + 1);
}

static bool add_point(CurveFile *file, const CsvRow *row, Dimming *dimming)
{
    WeightCell current = {0};
    double flux = 0;
    if (!read_current(file, row, &current) || !read_flux(file, row, &flux)) {
        return false;
    }
    FluxPoint point = {(float)current.value, (float)flux};
    FluxPoint last = dimming->curve[dimming->point_count - 1];
    if (!isfinite(point.current + point.flux)) {
        return curve_fail(file, row, "expected smaller numbers");
    }
    if (point.current == 0 && point.flux == 0 && dimming->point_count == 1) {
        return true;
    }
    if (dimming->point_count > 1 && current.is_current != file->is_in_amperes) {
        return curve_fail(file, row, "the table mixes currents and shares");
    }
    if (!current.is_current && point.current > 1) {
        return curve_fail(file, row, "give the currents' unit, as in \"current [mA]\" or \"[%%]\"");
    }
    file->is_in_amperes = current.is_current;
    dimming->curve[dimming->point_count++] = point;
    return (point.current > last.current && point.flux > last.flux) ||
           curve_fail(file, row, "both current and flux must rise from row to row, from 0%s",
                      file->has_doubtful_flux ? "; a flux such as 1.234 is not read as thousands"
                                              : "");
}

/* A table may run from the full current down. */
static bool put_in_rising_order(CurveFile *file)
{
    const CsvRow **rows = file->table.rows.items;
    size_t count = file->table.rows.count;
    WeightCell first = {0};
    WeightCell last = {0};
    if (!read_current(file, rows[0], &first) || !read_current(file, rows[count - 1], &last)) {
        return false;
    }
    for (size_t i = 0; first.value > last.value && i < count / 2; i++) {
        const CsvRow *row = rows[i];
        rows[i] = rows[count - 1 - i];
        rows[count - 1 - i] = row;
    }
    return true;
}

/* A source that states no full current is taken to have the table's highest. */
static bool take_full_currents(const CurveFile *file, Dimming *dimming, const Lamp *lamp)
{
    dimming->full_currents = lamp_full_currents_a(lamp);
    float highest = dimming->curve[dimming->point_count - 1].current;
    for (size_t i = 0; dimming->full_currents && i < lamp->sources.count; i++) {
        float *full = &dimming->full_currents[i];
        *full = !file->is_in_amperes ? 1 : *full > 0 ? *full : highest;
        if (*full > highest * 1.000001f) {
            return curve_fail(file, file->table.rows.items[file->table.rows.count - 1],
                              "the table ends below the full current of \"%.60s\"",
                              lamp->sources.items[i].name);
        }
    }
    return dimming->full_currents || lid_fail_memory(file->table.error);
}

static bool read_curve(CurveFile *file, Dimming *dimming, Lamp *lamp)
{
    const NumberTable *table = &file->table;
    if (!dimming_find_columns(table, &file->columns) || !put_in_rising_order(file)) {
        return false;
    }
    dimming->curve = calloc(table->rows.count + 1, sizeof *dimming->curve);
    dimming->point_count = 1; /* no current gives no light */
    bool ok = dimming->curve || lid_fail_memory(table->error);
    for (size_t i = 0; ok && i < table->rows.count; i++) {
        ok = add_point(file, table->rows.items[i], dimming);
    }
    return ok &&
           (dimming->point_count > 1 ||
            number_table_fail(table, table->header_line, "the table has no current above 0")) &&
           take_full_currents(file, dimming, lamp);
}

static bool dimming_open(Dimming *dimming, const DimmingOptions *options, Lamp *lamp,
                         lid_error *error)
{
    *dimming = (Dimming){.exponent = 1, .bits = options->bits};
    const char *text = options->curve;
    if (!text || number_parse_either_mark(span_of(text), &dimming->exponent)) {
        return (dimming->exponent >= 0.2 && dimming->exponent <= 5) ||
               lid_fail(error, NULL, 0, "--dimming takes an exponent from 0.2 to 5, or a file");
    }
    TableFile input;
    CurveFile file = {0};
    bool ok = table_file_open(&input, text, DIMMING_SHEETS, lamp, error) &&
              number_table_read(&file.table, input.content, &dimming_table_kind, lamp, error) &&
              read_curve(&file, dimming, lamp);
    number_table_free(&file.table);
    table_file_close(&input);
    return ok;
}

bool beam_read_dimming(LabBeam *beam, const DimmingOptions *options, lid_error *error)
{
    if (!options->curve && options->bits == 0) {
        return true;
    }
    Dimming dimming;
    if (!dimming_open(&dimming, options, beam->lamp, error)) {
        dimming_free(&dimming);
        return false;
    }
    Buffer words = {0};
    if (options->curve) {
        buffer_printf(&words, "--dimming %.*s%s", SPAN_QUOTE(path_name(options->curve)),
                      options->bits > 0 ? " " : "");
    }
    if (options->bits > 0) {
        buffer_printf(&words, "--bits %d", options->bits);
    }
    beam_set_dimming(beam, dimming, buffer_text(&words));
    bool ok = buffer_check(&words, error);
    buffer_free(&words);
    return ok;
}
