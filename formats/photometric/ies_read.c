/* IES LM-63, in its editions from 1986 to 2019, with photometry of types A, B and C. */
#include "base/maths.h"
#include "formats/base/number.h"
#include "formats/lamp/history.h"
#include "formats/lamp/reading/c_gamma.h"
#include "formats/lamp/scan_note.h"
#include "formats/photometric/number_stream.h"

typedef enum IesType {
    IES_TYPE_C = 1,
    IES_TYPE_B = 2,
    IES_TYPE_A = 3
} IesType;

/* The edition decides what the twelfth header number means. Until 1995 it was a factor on the
 * candela values. Then it was unused, and since 2019 it is a code for how the file was
 * generated. */
typedef enum Edition {
    EDITION_UNNAMED, /* as in 1986 */
    /* Keywords came in 1991, so the edition line must have been lost. */
    EDITION_UNNAMED_WITH_KEYWORDS,
    EDITION_WITH_FACTOR,
    EDITION_WITHOUT_FACTOR
} Edition;

typedef struct IesTable {
    IesType type;
    double factor;
    size_t angles_line;
    Axis vertical, horizontal;
    float *cd; /* a run of vertical angles for each horizontal one */
} IesTable;

static bool take_tilt(Span *line)
{
    Span rest = span_trim(*line);
    if (!span_take_prefix(&rest, "TILT")) {
        return false;
    }
    rest = span_trim(rest);
    if (!span_take_prefix(&rest, "=")) {
        return false;
    }
    *line = span_trim(rest);
    return true;
}

static Span take_digits(Span *text)
{
    while (text->size > 0 && !is_digit(text->start[0])) {
        *text = span_skip(*text, 1);
    }
    Span digits = {text->start, 0};
    for (; text->size > 0 && is_digit(text->start[0]); digits.size++) {
        *text = span_skip(*text, 1);
    }
    return digits;
}

/* Matches "ANSI/IES LM-63-19" and "LM63 2002", but not in the text of a keyword line. */
static bool names_standard_and_year(Span line)
{
    if (span_take_prefix(&line, "[") || !(span_has(line, 'L') || span_has(line, 'l'))) {
        return false;
    }
    while (line.size > 0) {
        if (!span_take_prefix(&line, "LM")) {
            line = span_skip(line, 1);
        } else if (span_is(take_digits(&line), "63")) {
            return span_is_one_of(take_digits(&line), "86 1986 91 1991 95 1995 02 2002 19 2019");
        }
    }
    return false;
}

static bool is_edition_line(Span line)
{
    line = span_trim(line);
    return span_take_prefix(&line, "IESNA") || span_take_prefix(&line, "IES:") ||
           span_take_prefix(&line, "IES :") || names_standard_and_year(line);
}

static Edition edition_of(Span line)
{
    Span number;
    do {
        number = take_digits(&line);
    } while (span_is(number, "63"));
    return span_is_one_of(number, "86 1986 91 1991") ? EDITION_WITH_FACTOR : EDITION_WITHOUT_FACTOR;
}

/* IES data starts with the number of lamps, and its fourth to sixth numbers are two angle counts
 * and the photometric type. Either sign is enough, so that a damaged IES file still gets an IES
 * error message. */
static bool starts_with_ies_numbers(Span text, bool has_edition)
{
    enum {
        LOOKED_AT = 6
    };
    NumberStream stream = {.rest = text};
    double numbers[LOOKED_AT] = {0};
    size_t count = 0;
    for (Span word; count < LOOKED_AT && (word = stream_peek(stream)).size > 0; count++) {
        if (!number_parse(word, &numbers[count])) {
            return count > 0 && has_edition;
        }
        stream.rest = span_skip(stream.rest, (size_t)(word.start - stream.rest.start) + word.size);
    }
    bool has_blank_corner = span_take_prefix(&text, ",");
    bool has_sizes = numbers[3] >= 2 && numbers[4] >= 1 && numbers[5] >= 1 && numbers[5] <= 3;
    return !has_blank_corner && (count == 0 || has_edition || numbers[0] >= 1 || has_sizes);
}

static bool is_like_csv_row(Span line)
{
    return line.size > 0 && (is_digit(line.start[0]) || line.start[0] == '-') &&
           (span_has(line, ',') || span_has(line, ';') || span_has(line, '\t'));
}

/* A 1986 file can be recognised only by its TILT line. But the notes above a CSV table may also say
 * "Tilt=none" or name the standard, so the numbers that follow decide. */
static bool ies_matches(Span text)
{
    enum {
        /* Arbitrary limits, so that a large file of another format is rejected quickly. */
        MOST_HEADER_LINES = 200,
        LONGEST_EDITION_LINE = 256
    };
    Lines lines = {.rest = text};
    bool has_edition = false;
    bool has_table = false;
    for (Span line;
         (has_edition || lines.number < MOST_HEADER_LINES) && lines_next(&lines, &line);) {
        has_edition |=
            is_edition_line((Span){line.start, MIN(line.size, (size_t)LONGEST_EDITION_LINE)});
        has_table |= is_like_csv_row(line);
        if (take_tilt(&line) &&
            (has_edition || (line.size > 0 && is_letter(line.start[0]) && !span_has(line, ',')))) {
            return starts_with_ies_numbers(lines.rest, has_edition);
        }
    }
    return has_edition && !has_table;
}

typedef struct Keyword {
    Span key;
    Buffer text;
    size_t line;
    bool is_in_own_file; /* whose [OTHER] lines each hold a note as "key: value" */
} Keyword;

static bool flush_keyword(Reading *reading, Keyword *keyword)
{
    Span text = span_of(buffer_text(&keyword->text));
    Span rest = text;
    bool is_other = span_is(keyword->key, "OTHER");
    bool is_correction =
        span_is(span_take_until(&(Span){text.start, text.size}, ':'), CORRECTION_KEY);
    bool ok = true;
    if (span_is(keyword->key, IES_SCAN_KEYWORD)) {
        ok = reading_note_scans(reading, text, keyword->line);
    } else if (is_other && (keyword->is_in_own_file || is_correction) && span_has(text, ':')) {
        reading_own_note(reading, text);
    } else if (text.size > 0) {
        reading_note(reading, keyword->key, text);
    }
    keyword->is_in_own_file |= is_other && span_take_prefix(&rest, IES_WRITER_MARK);
    reading->lamp->out_of_memory |= keyword->text.failed;
    buffer_truncate(&keyword->text, 0);
    return ok;
}

static bool read_keyword_line(Reading *reading, Keyword *keyword, Span line, size_t number)
{
    Span key = span_of("comment");
    bool ok = true;
    line = span_trim(line);
    if (span_has(line, ']') && span_take_prefix(&line, "[")) {
        key = span_trim(span_take_until(&line, ']'));
        line = span_trim(line);
    }
    if (!span_is(key, "MORE") || keyword->key.size == 0) {
        ok = flush_keyword(reading, keyword);
        keyword->key = key;
        keyword->line = number;
    } else if (keyword->text.count > 0) {
        buffer_add_text(&keyword->text, " ");
    }
    buffer_add(&keyword->text, line.start, line.size);
    return ok;
}

static bool read_header(Reading *reading, Lines *lines, Span *tilt, Edition *edition)
{
    Keyword keyword = {0};
    bool found = false;
    bool ok = true;
    *edition = EDITION_UNNAMED;
    for (Span line; ok && !found && lines_next(lines, &line);) {
        *tilt = line;
        found = take_tilt(tilt);
        if (!found && *edition < EDITION_WITH_FACTOR && is_edition_line(line)) {
            *edition = edition_of(line);
            reading_note(reading, span_of("edition"), line);
        } else if (!found) {
            ok = read_keyword_line(reading, &keyword, line, lines->number);
            if (*edition == EDITION_UNNAMED && span_take_prefix(&line, "[")) {
                *edition = EDITION_UNNAMED_WITH_KEYWORDS;
            }
        }
    }
    ok = ok &&
         (found || reading_fail(reading, lines->number, "the file is cut short: no TILT= line")) &&
         flush_keyword(reading, &keyword);
    buffer_free(&keyword.text);
    return ok;
}

/* Tilt factors say how the output changes with the mounting, not with direction. */
static bool skip_tilt(NumberStream *stream, Span tilt)
{
    size_t count = 0;
    if (span_is(tilt, "INCLUDE")) {
        return stream_skip(stream, "the tilt table", 1) &&
               stream_count(stream, "the number of tilt angles", 0, MAX_AXIS_ANGLES, &count) &&
               stream_skip(stream, "the tilt table", 2 * count);
    }
    if (!span_is(tilt, "NONE") && stream->rest.size > 0) {
        reading_warn(stream->reading, stream->line, "the tilt file \"%.*s\" is not applied",
                     SPAN_QUOTE(tilt));
    }
    return true;
}

static bool read_factor(NumberStream *stream, const char *what, double *product)
{
    double factor = 0;
    if (!stream_number(stream, what, &factor)) {
        return false;
    }
    *product *= factor;
    return factor > 0 || reading_fail(stream->reading, stream->line,
                                      "%s is %g, and must be above zero", what, factor);
}

/* The codes of 2019 are "1." and five digits, each 0 or 1. */
static bool is_generation_code(Span word)
{
    bool is_code = span_take_prefix(&word, "1.") && word.size == 5 && span_has(word, '1');
    for (size_t i = 0; is_code && i < word.size; i++) {
        is_code = word.start[i] == '0' || word.start[i] == '1';
    }
    return is_code;
}

static bool read_twelfth_number(NumberStream *stream, Edition edition, double *product)
{
    Span word = stream_peek(*stream);
    bool is_code = edition == EDITION_UNNAMED_WITH_KEYWORDS && is_generation_code(word);
    double factor = 1;
    bool ok = edition == EDITION_WITHOUT_FACTOR || is_code
                  ? stream_skip(stream, "the header's numbers", 1)
                  : read_factor(stream, "the ballast-lamp factor", &factor);
    bool is_doubtful = is_generation_code(word) || edition == EDITION_UNNAMED_WITH_KEYWORDS;
    if (ok && (is_code || (factor != 1 && is_doubtful))) {
        reading_warn(stream->reading, stream->line,
                     "the twelfth number, %.*s, is taken for %s; a first line such as "
                     "IES:LM-63-2019 or IESNA91 names the edition",
                     SPAN_QUOTE(word), is_code ? "a code, as in 2019" : "a factor, as until 1991");
    }
    *product *= factor;
    return ok;
}

static bool read_angles_and_values(NumberStream *stream, size_t v_count, size_t h_count,
                                   IesTable *table)
{
    bool v_falls = false;
    bool h_falls = false;
    table->angles_line = stream->line + 1;
    bool ok =
        stream_angles(stream, "the vertical angles", v_count, &table->vertical, &v_falls) &&
        stream_angles(stream, "the horizontal angles", h_count, &table->horizontal, &h_falls) &&
        stream_intensities(stream, h_count * v_count, table->factor, &table->cd);
    if (ok && v_falls) {
        reverse_each_run(table->cd, h_count, v_count);
    }
    if (ok && h_falls) {
        reverse_order_of_runs(table->cd, h_count, v_count);
    }
    return ok;
}

static bool read_table(NumberStream *stream, Edition edition, IesTable *table)
{
    size_t v_count = 0;
    size_t h_count = 0;
    size_t type = 0;
    table->factor = 1;
    bool ok =
        stream_skip(stream, "the lamps and their lumens", 2) &&
        read_factor(stream, "the candela multiplier", &table->factor) &&
        stream_count(stream, "the number of vertical angles", 2, MAX_AXIS_ANGLES, &v_count) &&
        stream_count(stream, "the number of horizontal angles", 1, MAX_AXIS_ANGLES, &h_count) &&
        stream_count(stream, "the photometric type", IES_TYPE_C, IES_TYPE_A, &type) &&
        stream_skip(stream, "the luminaire's size", 4) &&
        read_factor(stream, "the ballast factor", &table->factor) &&
        read_twelfth_number(stream, edition, &table->factor) &&
        stream_skip(stream, "the input watts", 1);
    table->type = (IesType)type;
    return ok && read_angles_and_values(stream, v_count, h_count, table);
}

static bool add_type_a_or_b(Reading *reading, const IesTable *ies)
{
    Axis h = ies->horizontal;
    bool mirrored = axis_first_deg(h) == 0 && axis_last_deg(h) == 90;
    if (!mirrored && axis_first_deg(h) == 0 && axis_last_deg(h) <= 180) {
        reading_warn(reading, ies->angles_line,
                     "H runs from 0° to %g° and is not mirrored; only 0° to 90° means symmetry",
                     axis_last_deg(h));
    }
    size_t middle = mirrored ? h.count - 1 : 0;
    Distribution table;
    if (!distribution_create(&table, middle + h.count, ies->vertical.count, reading->error)) {
        return reading_place_failure(reading, ies->angles_line);
    }
    table.geometry = ies->type == IES_TYPE_B ? GEOMETRY_B : GEOMETRY_A;
    memcpy(table.v.deg, ies->vertical.deg, table.v.count * sizeof(double));
    for (size_t x = 0; x < table.h.count; x++) {
        size_t run = x < middle ? middle - x : x - middle;
        table.h.deg[x] = x < middle ? -h.deg[run] : h.deg[run];
        for (size_t y = 0; y < table.v.count; y++) {
            table.cd[y * table.h.count + x] = ies->cd[run * table.v.count + y];
        }
    }
    bool ok = reading_unwrap_angles(reading, &table, ies->angles_line) &&
              reading_add_source(reading, reading_name(reading), &table, ies->angles_line);
    distribution_free(&table);
    return ok;
}

/* A decimal comma is read as a separator. It splits its number in two, which shifts all later
 * numbers and leaves a surplus at the end. */
static bool refuse_decimal_commas(Reading *reading, Span numbers, size_t line)
{
    for (size_t i = 1; i + 1 < numbers.size; i++) {
        const char *c = numbers.start + i;
        line += c[-1] == '\n';
        if (*c == ',' && is_digit(c[-1]) && is_digit(c[1])) {
            return reading_fail(reading, line,
                                "more numbers than the header describes, and commas among them; "
                                "IES takes decimal points only");
        }
    }
    return true;
}

static bool ies_read(Reading *reading, Span text)
{
    Lines lines = {.rest = text};
    Span tilt = {0};
    Edition edition = EDITION_UNNAMED;
    if (!read_header(reading, &lines, &tilt, &edition)) {
        reading_forget_scans(reading);
        return false;
    }
    /* Start on the TILT line's end, so that a file that stops there names that line. */
    size_t end = (size_t)(tilt.start - text.start) + tilt.size;
    NumberStream stream = {.reading = reading, .rest = span_skip(text, end), .line = lines.number};
    IesTable table = {0};
    bool ok = skip_tilt(&stream, tilt) && read_table(&stream, edition, &table) &&
              (stream_finish(&stream) == 0 ||
               refuse_decimal_commas(reading, span_skip(text, end), lines.number));
    if (ok) {
        PlaneSet planes = {symmetry_implied_by(table.horizontal), table.horizontal, table.vertical,
                           table.cd};
        ok = table.type == IES_TYPE_C
                 ? reading_add_planes(reading, reading_name(reading), &planes, table.angles_line)
                 : add_type_a_or_b(reading, &table);
    }
    reading_forget_scans(reading);
    free(table.vertical.deg);
    free(table.horizontal.deg);
    free(table.cd);
    return ok;
}

const Reader ies_reader = {.matches = ies_matches, .read = ies_read};
