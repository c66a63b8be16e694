#include "formats/rules/rules_read.h"

#include "base/maths.h"
#include "formats/base/cell.h"
#include "formats/base/choice.h"
#include "formats/base/file.h"
#include "formats/base/text.h"
#include "formats/rules/rule_table.h"
#include "formats/tables/cells/cell_units.h"
#include "formats/tables/cells/csv_units.h"

#include <stdio.h>

typedef struct Parser {
    RuleSet *rules;
    const char *path;
    size_t line;
    DecimalMark mark; /* of the limits in candela */
    lid_error *error;
} Parser;

#define parser_fail(parser, ...)                                                                   \
    lid_fail((parser)->error, (parser)->path, (parser)->line, __VA_ARGS__)

static void copy_text(char *to, size_t size, Span text)
{
    char *clean = text_clean_copy(span_trim(text));
    size_t length = clean ? strlen(clean) : 0;
    while (length >= size || (length > 0 && (clean[length] & 0xC0) == 0x80)) {
        length--;
    }
    snprintf(to, size, "%.*s", (int)length, clean ? clean : "");
    free(clean);
}

/* Signed, or as the regulations write it: 3.43L or 0.57U. */
static bool parse_angle(Span text, CellSuffix side, double limit_deg, double *angle_deg)
{
    if (span_is_one_of(text, "edge -edge")) {
        *angle_deg = text.start[0] == '-' ? -INFINITY : INFINITY;
        return true;
    }
    CellKind kind = cell_parse(text, angle_deg);
    bool suits = kind.suffix <= SUFFIX_DEGREES || kind.suffix == side;
    return cell_is_number(kind) && !span_has(text, ',') && suits && fabs(*angle_deg) <= limit_deg;
}

static bool parse_angles(const Parser *parser, Span text, Angles *angles)
{
    Span v = text;
    Span h = span_take_until(&v, ',');
    return (parse_angle(h, SUFFIX_LEFT_RIGHT, 180, &angles->h_deg) &&
            parse_angle(v, SUFFIX_UP_DOWN, 90, &angles->v_deg)) ||
           parser_fail(parser, "\"%.*s\" is not H,V in degrees", SPAN_QUOTE(text));
}

/* Takes places from `text`, up to its end or the word "or". */
static bool parse_places(const Parser *parser, Span *text, TestKind kind, Angles *places,
                         size_t *count)
{
    static const size_t least[] = {1, 2, 3, 2, 0, 0, 0, 0};
    static const size_t most[] = {1, MAX_TEST_POINTS, MAX_TEST_POINTS, MAX_TEST_POINTS, 0, 0, 0, 0};
    bool is_too_long = false;
    while (!is_too_long && (*text = span_trim(*text)).size > 0) {
        Span rest = *text;
        if (span_take_prefix(&rest, "or ")) {
            break;
        }
        is_too_long = *count == most[kind];
        if (!is_too_long &&
            !parse_angles(parser, span_take_until(text, ' '), &places[(*count)++])) {
            return false;
        }
    }
    return (!is_too_long && *count >= least[kind]) ||
           parser_fail(parser, "this kind of test takes from %zu to %zu places", least[kind],
                       most[kind]);
}

static bool parse_points(const Parser *parser, Span text, RuleTest *test)
{
    if (!parse_places(parser, &text, test->kind, test->points, &test->point_count)) {
        return false;
    }
    if (!span_take_prefix(&text, "or ")) {
        return true;
    }
    if (parser->rules->low_mounted_down_deg == 0) {
        return parser_fail(parser, "the places after \"or\" need \"low-mounted-down\" above them");
    }
    return parse_places(parser, &text, test->kind, test->low_mounted_points,
                        &test->low_mounted_point_count) &&
           (text.size == 0 || parser_fail(parser, "the places take only one \"or\""));
}

static bool find_test(const Parser *parser, Span name, int *index)
{
    for (*index = 0; (size_t)*index < parser->rules->test_count; ++*index) {
        if (span_is(name, parser->rules->tests[*index].name)) {
            return true;
        }
    }
    return parser_fail(parser, "no test above this one is named \"%.*s\"", SPAN_QUOTE(name));
}

/* Takes what stands before `word`, and drops the word. Returns false if there is none. */
static bool take_until_word(Span *rest, const char *word, Span *before)
{
    for (size_t i = 0; i < rest->size; i++) {
        Span after = span_skip(*rest, i);
        if (span_take_prefix(&after, word)) {
            *before = (Span){rest->start, i};
            *rest = span_trim(after);
            return true;
        }
    }
    return false;
}

static bool refuse_limit(const Parser *parser, Span text)
{
    return parser_fail(parser, "\"%.*s\" is not a limit such as 350, 13.2 kcd or 2 x 50R",
                       SPAN_QUOTE(text));
}

/* A factor, a gradient or an angle. None of them runs into the thousands. */
static bool parse_small_number(Span text, CellSuffix allowed, double *value)
{
    CellKind kind = cell_parse(text, value);
    *value /= kind.suffix == SUFFIX_PERCENT ? 100 : 1;
    return cell_is_number(kind) && (kind.suffix == SUFFIX_NONE || kind.suffix == allowed) &&
           *value >= 0;
}

/* A number such as 1.125, in a file where no other limit shows the decimal mark. The own format
 * has a decimal point, so that is taken, with a warning. But a zero at the end, as in 13.200,
 * speaks for thousands, and a minimum that is a thousand times too low would pass a failing lamp.
 */
static bool take_as_decimal(const Parser *parser, Span text, Quantity number)
{
    double thousands = rint(1000 * number.value);
    bool is_decimal = number.kind.form == CELL_MAYBE_POINT && fmod(thousands, 10) != 0;
    if (!is_decimal) {
        return parser_fail(parser,
                           "the limit \"%.*s\" could be %g or %g; write it with no thousands mark, "
                           "or with a fourth decimal",
                           SPAN_QUOTE(text), number.value, thousands);
    }
    RuleSet *rules = parser->rules;
    if (!rules->doubt[0]) {
        snprintf(rules->doubt, sizeof rules->doubt,
                 "%.200s:%zu: the limit %g is read with a decimal point, not as %g; write such "
                 "limits with no thousands mark, or with a fourth decimal",
                 parser->path, parser->line, number.value, thousands);
    }
    return true;
}

static bool parse_candela(const Parser *parser, Span text, double cd_per_value, double *cd)
{
    Quantity number = quantity_parse(text);
    if (number.unit) {
        Unit unit = label_named_unit(span_of(number.unit));
        cd_per_value = unit ? unit_cd_per_value(unit, 0) : 0;
    }
    if (!cell_is_number(number.kind) || number.kind.suffix != SUFFIX_NONE || number.value < 0 ||
        cd_per_value == 0) {
        return refuse_limit(parser, text);
    }
    /* Kilocandela, and lux far away, are small numbers. */
    bool may_be_thousands = cd_per_value <= 1;
    if (may_be_thousands && !quantity_settle(&number, parser->mark) &&
        !take_as_decimal(parser, span_trim(text), number)) {
        return false;
    }
    *cd = number.value * cd_per_value;
    return isfinite(*cd) || refuse_limit(parser, text);
}

static bool parse_value(const Parser *parser, TestKind kind, LimitCell cell, double *value)
{
    if (kind <= TEST_PEAK) {
        return parse_candela(parser, cell.text, cell.cd_per_value, value);
    }
    return parse_small_number(cell.text, SUFFIX_DEGREES, value) || refuse_limit(parser, cell.text);
}

/* "350", "13200 or 18500", or "2 x 50R". */
static bool parse_limit(const Parser *parser, TestKind kind, LimitCell cell, Limit *limit)
{
    *limit = (Limit){.is_set = cell.text.size > 0, .relative_to = -1};
    if (!limit->is_set) {
        return true;
    }
    Span factor;
    if (take_until_word(&cell.text, " x ", &factor) || take_until_word(&cell.text, "×", &factor)) {
        bool ok = parse_small_number(factor, SUFFIX_PERCENT, &limit->value) ||
                  refuse_limit(parser, factor);
        limit->led_value = limit->value;
        return ok && find_test(parser, cell.text, &limit->relative_to);
    }
    LimitCell first = cell;
    take_until_word(&cell.text, " or ", &first.text);
    if (quantity_parse(cell.text).unit != quantity_parse(first.text).unit) {
        return parser_fail(parser, "the limits on both sides of \"or\" need the same unit");
    }
    bool ok = parse_value(parser, kind, first, &limit->value) &&
              parse_value(parser, kind, cell, &limit->led_value);
    parser->rules->has_led_limits |= limit->led_value != limit->value;
    return ok;
}

/* In a cell of its own, an angle may have a decimal comma. */
static void add_angle(Buffer *places, Span angle)
{
    for (size_t i = 0; i < angle.size; i++) {
        buffer_add(places, angle.start[i] == ',' ? "." : &angle.start[i], 1);
    }
}

static bool parse_row_points(const Parser *parser, const RuleRow *row, RuleTest *test)
{
    if (row->h.size + row->v.size == 0) {
        return parse_points(parser, row->places, test);
    }
    Buffer places = {0};
    add_angle(&places, row->h);
    buffer_add_text(&places, ",");
    add_angle(&places, row->v);
    buffer_printf(&places, " %.*s", (int)row->places.size, row->places.start);
    bool ok = buffer_check(&places, parser->error) &&
              parse_points(parser, span_of(buffer_text(&places)), test);
    buffer_free(&places);
    return ok;
}

static bool parse_test(const Parser *parser, const RuleRow *row)
{
    RuleSet *rules = parser->rules;
    if (rules->test_count == MAX_TESTS) {
        return parser_fail(parser, "past the limit of %d tests", MAX_TESTS);
    }
    RuleTest test = {0};
    copy_text(test.name, sizeof test.name, row->name);
    Span kind = row->kind;
    int choice = choice_find(TEST_KIND_NAMES, kind);
    if (choice < 0) {
        return parser_fail(parser, "the kind is \"%.*s\", not one of " TEST_KIND_NAMES,
                           SPAN_QUOTE(kind));
    }
    test.kind = (TestKind)choice;
    if (!parse_row_points(parser, row, &test) ||
        !parse_limit(parser, test.kind, row->min, &test.min) ||
        !parse_limit(parser, test.kind, row->max, &test.max)) {
        return false;
    }
    if (test_is_of_cut_off(&test) && !rules->has_cut_off) {
        return parser_fail(parser, "%.*s needs a line \"cut-off = H,V\" above it",
                           SPAN_QUOTE(kind));
    }
    rules->tests[rules->test_count++] = test;
    return (test.name[0] && (test.min.is_set || test.max.is_set)) ||
           parser_fail(parser, "a test is name | kind | places | min | max, with a limit or two");
}

/* The choices count from 1, since 0 stands for a setting that was left out. */
static bool parse_choice(const Parser *parser, Span key, Span value, const char *names, int *choice)
{
    *choice = 1 + choice_find(names, value);
    return *choice > 0 || parser_fail(parser, "%.*s is \"%.*s\", not one of %s", SPAN_QUOTE(key),
                                      SPAN_QUOTE(value), names);
}

/* "production-max B50L = 520", where `name` is "B50L". */
static bool parse_production_limit(const Parser *parser, bool is_max, Span name, Span value)
{
    int index = 0;
    if (!find_test(parser, name, &index)) {
        return false;
    }
    RuleTest *test = &parser->rules->tests[index];
    if (!(is_max ? test->max : test->min).is_set) {
        return parser_fail(parser, "%s has no %s", test->name, is_max ? "maximum" : "minimum");
    }
    Limit *limit = is_max ? &test->production_max : &test->production_min;
    if (!parse_limit(parser, test->kind, (LimitCell){value, 1}, limit)) {
        return false;
    }
    return (limit->is_set || refuse_limit(parser, value)) &&
           (limit->relative_to < index ||
            parser_fail(parser, "a limit of %s can only follow a test above it", test->name));
}

/* `key` is what follows "production-". */
static bool parse_production(const Parser *parser, Span key, Span value)
{
    Production *production = &parser->rules->production;
    if (span_is(key, "note")) {
        copy_text(production->note, sizeof production->note, value);
        return true;
    }
    production->is_stated = true;
    if (span_is(key, "allowance")) {
        return (parse_small_number(value, SUFFIX_PERCENT, &production->allowance) &&
                production->allowance < 1) ||
               parser_fail(parser, "production-allowance takes a share below 1, as 0.2 or 20 %%");
    }
    if (span_is(key, "skip")) {
        int index = 0;
        if (!find_test(parser, value, &index)) {
            return false;
        }
        parser->rules->tests[index].is_skipped_in_production = true;
        return true;
    }
    bool is_max = span_take_prefix(&key, "max ");
    if (is_max || span_take_prefix(&key, "min ")) {
        return parse_production_limit(parser, is_max, span_trim(key), value);
    }
    return parser_fail(parser, "the settings for production are production-allowance, -skip and "
                               "-note, and limits such as \"production-max B50L = 520\"");
}

static bool parse_setting(const Parser *parser, Span key, Span value)
{
    RuleSet *rules = parser->rules;
    if (span_take_prefix(&key, "production-")) {
        return parse_production(parser, key, value);
    }
    if (span_is_one_of(key, "title source")) {
        bool is_title = span_is(key, "title");
        copy_text(is_title ? rules->title : rules->source, sizeof rules->title, value);
        return true;
    }
    int choice = 0;
    if (span_is(key, "pair")) {
        bool ok = parse_choice(parser, key, value, PAIR_RULE_NAMES, &choice);
        rules->pair = (PairRule)choice;
        return ok;
    }
    if (span_is(key, "beam")) {
        bool ok = parse_choice(parser, key, value, RULED_BEAM_NAMES, &choice);
        rules->beam = (RuledBeam)choice;
        return ok;
    }
    if (span_is(key, "side")) {
        bool ok = parse_choice(parser, key, value, CAR_SIDE_NAMES, &choice);
        rules->side = (CarSide)choice;
        return ok;
    }
    if (span_is(key, "low-mounted-down")) {
        double *down_deg = &rules->low_mounted_down_deg;
        return (parse_small_number(value, SUFFIX_DEGREES, down_deg) && *down_deg > 0 &&
                *down_deg <= 90) ||
               parser_fail(parser, "low-mounted-down takes degrees above 0, up to 90");
    }
    if (span_is(key, "cut-off")) {
        rules->has_cut_off = true;
        return parse_angles(parser, value, &rules->cut_off) &&
               (isfinite(rules->cut_off.h_deg + rules->cut_off.v_deg) ||
                parser_fail(parser, "the cut-off needs two angles"));
    }
    static const char names[] = "point-tolerance|detector|shift-left|shift-right|shift-vertical";
    double *const targets[] = {&rules->point_tolerance_deg, &rules->detector_deg,
                               &rules->shift.left_deg, &rules->shift.right_deg,
                               &rules->shift.top_deg};
    choice = choice_find(names, key);
    if (choice < 0) {
        return parser_fail(parser, "\"%.*s\" is not a test, nor one of " SETTING_NAMES,
                           SPAN_QUOTE(key));
    }
    return (parse_small_number(value, SUFFIX_DEGREES, targets[choice]) && *targets[choice] <= 2) ||
           parser_fail(parser, "%.*s takes degrees from 0 to 2", SPAN_QUOTE(key));
}

static bool parse_rows(Parser *parser, TableText content)
{
    RuleTable table;
    bool ok = rule_table_read(&table, content, parser->error);
    parser->mark = table.mark;
    for (size_t i = 0; ok && i < table.rows.count; i++) {
        const RuleRow *row = &table.rows.items[i];
        parser->line = row->line;
        ok =
            row->is_setting ? parse_setting(parser, row->key, row->value) : parse_test(parser, row);
    }
    rule_table_free(&table);
    return ok;
}

/* The file's name is the title, unless a setting gives another. */
static bool parse(RuleSet *rules, TableText content, const char *path, lid_error *error)
{
    Parser parser = {rules, content.path, .line = 1, .error = error};
    *rules = (RuleSet){0};
    copy_text(rules->title, sizeof rules->title, path_stem(path));
    if (!parse_rows(&parser, content)) {
        return false;
    }
    rules->shift.left_deg = -rules->shift.left_deg;
    rules->shift.bottom_deg = -rules->shift.top_deg;
    if (rules->side != CAR_SIDE_UNSTATED && rules->pair != PAIR_EACH) {
        return parser_fail(&parser, "a rule set with a side needs \"pair = each\"");
    }
    return rules->test_count > 0 || parser_fail(&parser, "the rule set has no tests");
}

const char *rules_built_in(const char *name)
{
    const EmbeddedFile *file = rule_files;
    while (file->name && strcmp(file->name, name) != 0) {
        file++;
    }
    return file->text;
}

bool rules_read(RuleSet *rules, const char *name_or_path, lid_error *error)
{
    const char *built_in = rules_built_in(name_or_path);
    if (built_in) {
        return parse(rules, (TableText){name_or_path, span_of(built_in), '|'}, name_or_path, error);
    }
    FileId unused;
    if (file_identify(name_or_path, &unused)) {
        TableFile file;
        bool ok = table_file_open(&file, name_or_path, RULES_SHEETS, NULL, error) &&
                  parse(rules, file.content, name_or_path, error);
        table_file_close(&file);
        return ok;
    }
    Buffer names = {0};
    for (const EmbeddedFile *file = rule_files; file->name; file++) {
        buffer_printf(&names, "%s%s", file == rule_files ? "" : ", ", file->name);
    }
    lid_error_set(error, LID_ERROR_INPUT, name_or_path, 0,
                  "no such file, and the built-in rule sets are %s", buffer_text(&names));
    buffer_free(&names);
    return false;
}
