#include "formats/tables/cells/csv_label.h"

#include "base/maths.h"
#include "formats/base/words.h"
#include "formats/tables/cells/csv_units.h"
#include "formats/tables/cells/vocabulary.h"

#define ANGLE_FILLERS ANGLE_WORDS " " DEGREE_WORDS " in en axis achse pos position " NOT_DEGREES
#define ACROSS_WORDS "across column columns cols spalte spalten"
#define DOWNWARD_WORDS "down row rows zeile zeilen"
#define READING_WORDS                                                                              \
    "i iv e ev cd kcd mcd candela candelas lx lux " VALUE_WORDS " " INTENSITY_WORDS                \
    " " ILLUMINANCE_WORDS
#define READING_FILLERS                                                                            \
    "luminous lumineuse luminosa light luz света in en at bei m measured gemessen* mesuree klm "   \
    "natezenie v " RELATIVE_WORDS
/* Any of these makes a column a remark. */
#define REMARK_WORDS                                                                               \
    "cct tcp duv cri ra chromaticit* farbort cie wavelength wellenlange temp temperatur* "         \
    "*temperatur температур* *温度* *色温* 색온도 voltage spannung tension tensione current "      \
    "strom "                                                                                       \
    "courant corrente corriente humidity limit limits limite grenzwert* soll sollwert "            \
    "tolerance toleranz margin std stdev stddev sd sigma deviation *abweichung ecart variance "    \
    "uncertainty *unsicherheit error fehler noise snr exposure distance abstand timestamp "        \
    "required requirement"
/* These make a column a remark only as its whole heading, as "high power" and "daytime" may be
 * sources. */
#define LONE_REMARK_WORDS                                                                          \
    TOTAL_WORDS " " TIME_WORDS " date datum comment remark note status result pass flag power "    \
                "leistung gain range dark background ambient reference ref target nominal delta "  \
                "diff difference ratio cx cy"
#define ROW_NUMBER_WORDS                                                                           \
    "index idx no nr n row id number nummer numero zeile point punkt messpunkt step unnamed"
#define SOURCE_WORDS                                                                               \
    "led* *lamp* *beam *licht light source src pixel px seg segment* ch channel kanal module* "    \
    "modul chip emitter low high lb hb drl adb fog city town spot flood base main wide centre "    \
    "center inner outer upper lower lh rh cornering bend motorway highway overhead foreground "    \
    "kink hotspot position turn passing driving dipped croisement route red green blue white "     \
    "amber " LEFT_WORDS " " RIGHT_WORDS " " UP_WORDS " " DOWN_WORDS
/* Columns with these names are repeated measurements of one beam. */
#define REPEAT_WORDS "run trial repeat* measurement meas messung lauf mesure scan sample test"

Span label_without_unit(Span label)
{
    for (size_t i = 1; i < label.size; i++) {
        Span rest = span_skip(label, i);
        if ((label.start[i] == '[' || label.start[i] == '(') &&
            (label_named_unit(rest) != UNIT_UNSTATED || span_take_prefix(&rest, "[%]") ||
             span_take_prefix(&rest, "(%)"))) {
            return span_trim((Span){label.start, i});
        }
    }
    return label;
}

static bool ends_with_digit(Span name)
{
    return name.size > 0 && is_digit(name.start[name.size - 1]);
}

bool label_names_other_quantity(Span label)
{
    return has_word(label, REMARK_WORDS);
}

Role label_role(Span label)
{
    Span name = label_without_unit(label);
    if (has_word(name, REMARK_WORDS " " EXTREME_WORDS " " MEAN_WORDS) ||
        span_is_one_of(name, "u' v' u′ v′")) {
        return ROLE_REMARK;
    }
    /* "I1" and "V2" name sources. */
    if (ends_with_digit(name)) {
        return has_word(name, "unnamed") ? ROLE_ROW_NUMBER : ROLE_OTHER;
    }
    if (is_made_of(label, H_WORDS, ANGLE_FILLERS)) {
        return ROLE_H;
    }
    if (is_made_of(label, V_WORDS, ANGLE_FILLERS)) {
        return ROLE_V;
    }
    if (is_made_of(name, READING_WORDS, READING_FILLERS)) {
        return ROLE_VALUE;
    }
    if (is_made_of(label, LONE_REMARK_WORDS, READING_WORDS " s ms c k v w utc grand")) {
        return ROLE_REMARK;
    }
    bool counts_rows =
        label.size == 0 || span_is(label, "#") || is_made_of(label, ROW_NUMBER_WORDS, "lfd");
    return counts_rows ? ROLE_ROW_NUMBER : ROLE_OTHER;
}

bool label_is_like_source(Span label)
{
    Span name = label_without_unit(label);
    return name.size == 1 || ends_with_digit(name) || has_word(name, SOURCE_WORDS);
}

static bool share_a_word(Span a, Span b)
{
    for (Span word; (word = take_heading_word(&a)).size > 0;) {
        Span rest = b;
        for (Span other; (other = take_heading_word(&rest)).size > 0;) {
            if (word.size == other.size && memcmp(word.start, other.start, word.size) == 0) {
                return true;
            }
        }
    }
    return false;
}

bool labels_are_like_sources(Span a, Span b)
{
    a = label_without_unit(a);
    b = label_without_unit(b);
    if (is_made_of(a, REPEAT_WORDS, READING_WORDS) || is_made_of(b, REPEAT_WORDS, READING_WORDS)) {
        return false;
    }
    if (label_is_like_source(a) && label_is_like_source(b) &&
        has_word(a, SOURCE_WORDS) == has_word(b, SOURCE_WORDS)) {
        return true;
    }
    /* In "I raw" and "I corrected", the shared word is the quantity. */
    return share_a_word(a, b) && !has_word(a, READING_WORDS);
}

bool label_is_understood(Span label)
{
    Span rest = label;
    if (take_word(&rest).size == 0) {
        return true;
    }
    Span bracket = label_bracket(label);
    rest = bracket;
    bool is_unit = span_has(label, '[') || has_word(label, READING_WORDS);
    if (is_unit && take_word(&rest).size > 0) {
        return has_word(bracket, DEGREE_WORDS " " SOURCE_WORDS);
    }
    /* "E25" may be lux at 25 m. */
    if (is_made_of(label, "e ev eh", "h m")) {
        return false;
    }
    return label_is_like_source(label) ||
           has_word(label,
                    READING_WORDS " " H_WORDS " " V_WORDS " " ANGLE_WORDS " " DEGREE_WORDS
                                  " " TOTAL_WORDS " " DOWNWARD_WORDS " zeilenbeschriftungen");
}

bool csv_row_names_both_angles(const CsvTable *table, const CsvRow *row)
{
    bool has_h = false;
    bool has_v = false;
    for (size_t column = row->indent; column < row->count && !(has_h && has_v); column++) {
        if (csv_kind(table, row, column).form == CELL_TEXT) {
            Role role = label_role(csv_text(table, row, column));
            has_h |= role == ROLE_H;
            has_v |= role == ROLE_V;
        }
    }
    return has_h && has_v;
}

/* A matrix's corner cell: the angles that it names and their directions (across or down), in the
 * order written. */
typedef struct Corner {
    Role first_angle;
    size_t angle_count, direction_count;
    bool first_is_across;
} Corner;

static void add_direction(Corner *corner, bool is_across)
{
    if (corner->direction_count++ == 0) {
        corner->first_is_across = is_across;
    }
}

static void add_word(Corner *corner, Span word)
{
    Role role = word_is_one_of(word, H_WORDS) ? ROLE_H : ROLE_OTHER;
    role = word_is_one_of(word, V_WORDS) ? ROLE_V : role;
    if (role != ROLE_OTHER) {
        corner->first_angle = corner->angle_count ? corner->first_angle : role;
        corner->angle_count = role == corner->first_angle ? MAX(corner->angle_count, 1U) : 2;
    } else if (span_is_one_of(word, ACROSS_WORDS " " DOWNWARD_WORDS)) {
        add_direction(corner, span_is_one_of(word, ACROSS_WORDS));
    }
}

static Corner read_corner(Span label)
{
    Corner corner = {0};
    while (label.size > 0) {
        Span rest = label;
        Span word = take_heading_word(&rest);
        if (word.size > 0 && word.start == label.start) {
            add_word(&corner, word);
            label = rest;
        } else if (span_take_prefix(&label, "→") || span_take_prefix(&label, "->")) {
            add_direction(&corner, true);
        } else if (span_take_prefix(&label, "↓")) {
            add_direction(&corner, false);
        } else {
            label = span_skip(label, 1);
        }
    }
    return corner;
}

bool label_corner(Span label, Across *across)
{
    Corner corner = read_corner(label);
    if (corner.angle_count == 0) {
        *across = ACROSS_UNSTATED;
        return true;
    }
    /* If no direction is given, the first angle runs down, as in "V\H". */
    *across = (corner.first_angle == ROLE_H) == corner.first_is_across ? ACROSS_H : ACROSS_V;
    if (corner.direction_count > 0) {
        return corner.direction_count == corner.angle_count;
    }
    return corner.first_angle == ROLE_V || (corner.angle_count == 2 && span_has(label, '\\'));
}
