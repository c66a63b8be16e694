/* EULUMDAT: one field a line, type C, in candela per kilolumen. */
#include "base/maths.h"
#include "formats/base/number.h"
#include "formats/lamp/reading/reading.h"
#include "formats/photometric/number_stream.h"

enum {
    DIRECT_RATIOS = 10,   /* fixed by the format */
    MOST_LAMP_SETS = 1000 /* an arbitrary limit, far above real files */
};

typedef struct LdtTable {
    Symmetry symmetry;
    size_t c_count, gamma_count;
    double cd_per_value;
    size_t angles_line;
    Axis c, gamma;
    bool c_falls, gamma_falls;
    float *cd;
} LdtTable;

/* Lines 2 to 5 are one number each, and the first two of them are small codes. */
static bool ldt_matches(Span text)
{
    Lines lines = {.rest = text};
    Span line;
    lines_next(&lines, &line);
    for (double value = 0; lines.number < 5;) {
        if (!lines_next(&lines, &line)) {
            return lines.number >= 3;
        }
        if (!number_parse_either_mark(span_trim(line), &value) ||
            (lines.number <= 3 && span_trim(line).size > 3)) {
            return false;
        }
    }
    return true;
}

/* Text fields may be empty, so the header is read line by line, with one number stream for each
 * line. */
static bool next_field(Reading *reading, Lines *lines, const char *what, NumberStream *field)
{
    Span line;
    if (!lines_next(lines, &line)) {
        return reading_fail(reading, lines->number, "the file is cut short before %s", what);
    }
    *field = (NumberStream){reading, line, lines->number, .comma_is_decimal = true};
    return true;
}

static bool read_text(Reading *reading, Lines *lines, const char *key)
{
    NumberStream field;
    if (!next_field(reading, lines, "the end of its header", &field)) {
        return false;
    }
    if (key && span_trim(field.rest).size > 0) {
        reading_note(reading, span_of(key), field.rest);
    }
    return true;
}

/* A NULL key skips a line. */
static bool read_texts(Reading *reading, Lines *lines, const char *const *keys, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (!read_text(reading, lines, keys[i])) {
            return false;
        }
    }
    return true;
}

static bool read_count(Reading *reading, Lines *lines, const char *what, size_t least, size_t most,
                       size_t *count)
{
    NumberStream field;
    return next_field(reading, lines, what, &field) &&
           stream_count(&field, what, least, most, count);
}

static bool read_positive(Reading *reading, Lines *lines, const char *what, double *value)
{
    NumberStream field;
    return next_field(reading, lines, what, &field) &&
           ((number_parse_either_mark(span_trim(field.rest), value) && *value > 0) ||
            reading_fail(reading, lines->number, "%s is \"%.*s\", and must be a number above zero",
                         what, SPAN_QUOTE(field.rest)));
}

/* The lamp sets are alternatives, and we use the first. Its flux is not multiplied by the number of
 * lamps. */
static bool read_lamp_sets(Reading *reading, Lines *lines, double *flux_lm)
{
    static const char *const before_flux[] = {"lamp count", "lamp type"};
    static const char *const after_flux[] = {"colour", "colour rendering", "watts"};
    static const char *const other_set[6] = {NULL};
    size_t set_count = 0;
    bool ok =
        read_count(reading, lines, "the number of lamp sets", 1, MOST_LAMP_SETS, &set_count) &&
        read_texts(reading, lines, before_flux, COUNT_OF(before_flux)) &&
        read_positive(reading, lines, "the lamps' flux", flux_lm) &&
        read_texts(reading, lines, after_flux, COUNT_OF(after_flux));
    for (size_t set = 1; ok && set < set_count; set++) {
        ok = read_texts(reading, lines, other_set, COUNT_OF(other_set));
    }
    return ok;
}

static bool read_header(Reading *reading, Lines *lines, LdtTable *table)
{
    static const char *const opening[] = {"company", NULL};
    static const char *const lines_7_to_23[17] = {NULL,     "report",    "luminaire",
                                                  "number", "file name", "date/user"};
    size_t symmetry = 0;
    double conversion = 1;
    double flux_lm = 0;
    bool ok =
        read_texts(reading, lines, opening, COUNT_OF(opening)) &&
        read_count(reading, lines, "the symmetry code", 0, SYMMETRY_QUADRANT, &symmetry) &&
        read_count(reading, lines, "the number of C planes", 1, MAX_AXIS_ANGLES, &table->c_count) &&
        read_text(reading, lines, NULL) &&
        read_count(reading, lines, "the number of gamma angles", 2, MAX_AXIS_ANGLES,
                   &table->gamma_count) &&
        read_texts(reading, lines, lines_7_to_23, COUNT_OF(lines_7_to_23)) &&
        read_positive(reading, lines, "the conversion factor", &conversion);
    if (ok && conversion != 1) {
        reading_warn(reading, lines->number,
                     "applied a conversion factor of %g, which some programs ignore", conversion);
    }
    ok = ok && read_text(reading, lines, NULL) && read_lamp_sets(reading, lines, &flux_lm);
    table->symmetry = (Symmetry)symmetry; /* Symmetry has the same numbering as Isym */
    table->cd_per_value = flux_lm / 1000 * conversion;
    return ok;
}

/* The file lists every C angle, but stores only some planes. This narrows the axis to those. */
static bool keep_stored_planes(Reading *reading, LdtTable *table)
{
    size_t all = table->c_count;
    Axis *c = &table->c;
    if (table->symmetry == SYMMETRY_ROTATIONAL || all == 1) {
        table->symmetry = SYMMETRY_ROTATIONAL;
        c->count = 1;
        return true;
    }
    if (table->symmetry == SYMMETRY_NONE) {
        return true;
    }
    if (table->c_falls) {
        return reading_fail(
            reading, table->angles_line,
            "the C angles fall, which leaves it open which planes symmetry %d stores",
            (int)table->symmetry);
    }
    c->count = table->symmetry == SYMMETRY_QUADRANT ? all / 4 + 1 : all / 2 + 1;
    double first_deg = 0;
    if (table->symmetry == SYMMETRY_C90_C270 && all % 4 == 0) {
        /* They run from C270 through C0 to C90, and the last quarter mirrors the first. */
        size_t quarter = all / 4;
        memmove(c->deg + quarter, c->deg, (quarter + 1) * sizeof(double));
        for (size_t i = 0; i < quarter; i++) {
            c->deg[i] = c->deg[3 * quarter + i] - 360;
        }
        first_deg = -90;
    }
    double last_deg = table->symmetry == SYMMETRY_C0_C180 ? 180 : 90;
    if (axis_first_deg(*c) != first_deg || axis_last_deg(*c) != last_deg) {
        return reading_fail(reading, table->angles_line,
                            "symmetry %d stores the planes from C%g to C%g, which the %zu C angles "
                            "do not fit",
                            (int)table->symmetry, fmod(first_deg + 360, 360), last_deg, all);
    }
    return true;
}

/* Some programs write all planes even though they declare a symmetry. With Isym 3 the first plane
 * is then C0 instead of C270, so ignoring the surplus would rotate the beam. */
static bool check_surplus(Reading *reading, const LdtTable *table, size_t surplus)
{
    return surplus < table->gamma_count || table->symmetry != SYMMETRY_C90_C270 ||
           reading_fail(reading, 3,
                        "symmetry 3 stores %zu planes, but the file has more; if it has all from "
                        "C0 on, make this line 0",
                        table->c.count);
}

static bool ldt_read(Reading *reading, Span text)
{
    Lines lines = {.rest = text};
    LdtTable table = {0};
    if (!read_header(reading, &lines, &table)) {
        return false;
    }
    NumberStream stream = {reading, lines.rest, lines.number + 1, .comma_is_decimal = true};
    table.angles_line = stream.line + DIRECT_RATIOS;
    bool ok = stream_skip(&stream, "the direct ratios", DIRECT_RATIOS) &&
              stream_angles(&stream, "the C angles", table.c_count, &table.c, &table.c_falls) &&
              stream_angles(&stream, "the gamma angles", table.gamma_count, &table.gamma,
                            &table.gamma_falls) &&
              keep_stored_planes(reading, &table) &&
              stream_intensities(&stream, table.c.count * table.gamma.count, table.cd_per_value,
                                 &table.cd) &&
              check_surplus(reading, &table, stream_finish(&stream));
    if (ok && table.c_falls) {
        reverse_order_of_runs(table.cd, table.c.count, table.gamma.count);
    }
    if (ok && table.gamma_falls) {
        reverse_each_run(table.cd, table.c.count, table.gamma.count);
    }
    if (ok) {
        PlaneSet planes = {table.symmetry, table.c, table.gamma, table.cd};
        ok = reading_add_planes(reading, reading_name(reading), &planes, table.angles_line);
    }
    free(table.c.deg);
    free(table.gamma.deg);
    free(table.cd);
    return ok;
}

const Reader ldt_reader = {.matches = ldt_matches, .read = ldt_read};
