#include "formats/drive/dimming_read.h"

#include "formats/base/number.h"
#include "formats/base/text.h"
#include "formats/base/words.h"
#include "formats/drive/currents.h"

#include <math.h>

#define FLUX_WORDS "flux lm lumen* lichtstrom output intensity cd"

void add_dimming_options(OptionSet *set, DimmingOptions *options)
{
    const Option rows[] = {
        {"dimming", "EXPONENT|FILE", OPTION_TEXT, &options->curve,
         "flux is the weight to this power (1), or follows a table"},
        {"bits", "N", OPTION_INTEGER, &options->bits, "round weights to this depth", 1, 16},
    };
    OPTIONS_ADD(set, NULL, rows);
}

typedef struct CurveFile {
    CsvTable table;
    RowRange rows;
    size_t current_column, flux_column;
    WeightUnit unit;
    bool is_in_amperes;
    lid_error *error;
} CurveFile;

#define curve_fail(file, row, ...)                                                                 \
    lid_fail((file)->error, (file)->table.path, (row)->line, __VA_ARGS__)

static bool is_data(const CsvTable *table, const CsvRow *row)
{
    return !row->is_comment && row->count - row->indent == 2 && csv_count_numbers(table, row) > 0 &&
           !isnan(weight_cell_read(table, row, row->indent, (WeightUnit){1}).value) &&
           !isnan(weight_cell_read(table, row, row->indent + 1, (WeightUnit){1}).value);
}

/* The current comes first, unless the header puts the flux there. A row of units may lie between.
 */
static bool find_columns(CurveFile *file)
{
    const CsvTable *table = &file->table;
    const CsvRow *rows = table->rows.items;
    size_t first = 0;
    while (first < table->rows.count && !is_data(table, &rows[first])) {
        first++;
    }
    if (first == table->rows.count) {
        return lid_fail(file->error, table->path, 1, "no rows of two columns, current and flux");
    }
    /* A row of numbers directly above is a damaged first row, and no title. */
    while (first > 0 && !rows[first - 1].is_comment &&
           csv_count_numbers(table, &rows[first - 1]) > 0) {
        first--;
    }
    file->rows = (RowRange){first, table->rows.count};
    size_t column = rows[first].indent;
    Span above[2] = {span_of(""), span_of("")};
    bool is_flux_first = false;
    for (size_t i = 0; i < 2 && i < first && rows[first - 1 - i].count == rows[first].count; i++) {
        is_flux_first |= has_word(csv_text(table, &rows[first - 1 - i], column), FLUX_WORDS);
    }
    file->current_column = column + is_flux_first;
    file->flux_column = column + !is_flux_first;
    for (size_t i = 0; i < 2 && i < first && rows[first - 1 - i].count == rows[first].count; i++) {
        above[i] = csv_text(table, &rows[first - 1 - i], file->current_column);
    }
    file->unit = weight_unit_of(above[0], above[0]);
    if (file->unit.amperes == 0 && file->unit.share == 1) {
        file->unit = weight_unit_of(above[1], above[0]);
    }
    return true;
}

static bool add_point(CurveFile *file, const CsvRow *row, Dimming *dimming)
{
    WeightCell current = weight_cell_read(&file->table, row, file->current_column, file->unit);
    CellKind kind = csv_kind(&file->table, row, file->flux_column);
    FluxPoint point = {(float)current.value,
                       (float)csv_number(&file->table, row, file->flux_column)};
    FluxPoint last = dimming->curve[dimming->point_count - 1];
    if (!is_data(&file->table, row) || !cell_is_number(kind) ||
        !isfinite(point.current + point.flux)) {
        return curve_fail(file, row, "expected a current and a flux, with no thousands mark in mA");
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
           curve_fail(file, row, "both current and flux must rise from row to row, from 0");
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
            return curve_fail(file, &file->table.rows.items[file->rows.end - 1],
                              "the table ends below the full current of \"%.60s\"",
                              lamp->sources.items[i].name);
        }
    }
    return dimming->full_currents || lid_fail_memory(file->error);
}

static bool read_curve(CurveFile *file, Dimming *dimming, Lamp *lamp)
{
    if (!find_columns(file)) {
        return false;
    }
    dimming->curve = calloc(file->table.rows.count + 1, sizeof *dimming->curve);
    dimming->point_count = 1; /* no current gives no light */
    bool ok = dimming->curve || lid_fail_memory(file->error);
    for (size_t i = file->rows.first; ok && i < file->rows.end; i++) {
        const CsvRow *row = &file->table.rows.items[i];
        bool is_remark = row->is_comment || !span_has_digit(row->text);
        ok = is_remark || add_point(file, row, dimming);
    }
    return ok &&
           (dimming->point_count > 1 ||
            lid_fail(file->error, file->table.path, 1, "the table has no current above 0")) &&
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
    lamp_add_input(lamp, text);
    Buffer bytes = {0};
    CurveFile file = {.error = error};
    bool ok = file_read(text, &bytes, error) && text_decode(&bytes, text, error) &&
              csv_table_parse(&file.table, span_of(buffer_text(&bytes)), true, text, error) &&
              read_curve(&file, dimming, lamp);
    csv_table_free(&file.table);
    buffer_free(&bytes);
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
