#include "formats/rules/rules_read.h"

#include "base/maths.h"
#include "formats/base/cell.h"
#include "formats/base/choice.h"
#include "formats/base/file.h"
#include "formats/base/number.h"
#include "formats/base/text.h"

#include <stdio.h>

typedef struct Parser {
    RuleSet *rules;
    const char *path;
    Lines lines;
    lid_error *error;
} Parser;

#define parser_fail(parser, ...)                                                                   \
    lid_fail((parser)->error, (parser)->path, (parser)->lines.number, __VA_ARGS__)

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

static bool parse_points(const Parser *parser, Span text, RuleTest *test)
{
    static const size_t least[] = {1, 2, 3, 2, 0, 0};
    static const size_t most[] = {1, MAX_TEST_POINTS, MAX_TEST_POINTS, MAX_TEST_POINTS, 0, 0};
    while ((text = span_trim(text)).size > 0 && test->point_count < most[test->kind]) {
        if (!parse_angles(parser, span_take_until(&text, ' '),
                          &test->points[test->point_count++])) {
            return false;
        }
    }
    return (text.size == 0 && test->point_count >= least[test->kind]) ||
           parser_fail(parser, "this kind of test takes from %zu to %zu places", least[test->kind],
                       most[test->kind]);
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

/* "350", "13200 or 18500", or "2 x 50R". */
static bool parse_limit(const Parser *parser, Span text, Limit *limit)
{
    Span rest = span_trim(text);
    *limit = (Limit){.is_set = rest.size > 0, .relative_to = -1};
    bool ok = !limit->is_set ||
              (number_parse(span_take_until(&rest, ' '), &limit->value) && limit->value >= 0);
    limit->led_value = limit->value;
    rest = span_trim(rest);
    if (ok && span_take_prefix(&rest, "x ")) {
        return find_test(parser, span_trim(rest), &limit->relative_to);
    }
    ok = ok && (rest.size == 0 || (span_take_prefix(&rest, "or ") &&
                                   number_parse(span_trim(rest), &limit->led_value)));
    parser->rules->has_led_limits |= limit->led_value != limit->value;
    return ok || parser_fail(parser, "\"%.*s\" is not a limit such as 350 or 2 x 50R",
                             SPAN_QUOTE(span_trim(text)));
}

static bool parse_test(const Parser *parser, Span line)
{
    RuleSet *rules = parser->rules;
    if (rules->test_count == MAX_TESTS) {
        return parser_fail(parser, "past the limit of %d tests", MAX_TESTS);
    }
    RuleTest test = {0};
    copy_text(test.name, sizeof test.name, span_take_until(&line, '|'));
    Span kind = span_trim(span_take_until(&line, '|'));
    int choice = choice_find(TEST_KIND_NAMES, kind);
    if (choice < 0) {
        return parser_fail(parser, "the kind is \"%.*s\", not one of " TEST_KIND_NAMES,
                           SPAN_QUOTE(kind));
    }
    test.kind = (TestKind)choice;
    if (!parse_points(parser, span_take_until(&line, '|'), &test) ||
        !parse_limit(parser, span_take_until(&line, '|'), &test.min) ||
        !parse_limit(parser, span_take_until(&line, '|'), &test.max)) {
        return false;
    }
    if (test.kind == TEST_SHARPNESS && !rules->has_cut_off) {
        return parser_fail(parser, "sharpness needs a line \"cut-off = H,V\" above it");
    }
    rules->tests[rules->test_count++] = test;
    return (test.name[0] && (test.min.is_set || test.max.is_set) && span_trim(line).size == 0) ||
           parser_fail(parser, "a test is name | kind | places | min | max, with a limit or two");
}

/* The choices count from 1, since 0 stands for a setting that was left out. */
static bool parse_choice(const Parser *parser, Span key, Span value, const char *names, int *choice)
{
    *choice = 1 + choice_find(names, value);
    return *choice > 0 || parser_fail(parser, "%.*s is \"%.*s\", not one of %s", SPAN_QUOTE(key),
                                      SPAN_QUOTE(value), names);
}

static bool parse_setting(const Parser *parser, Span value)
{
    RuleSet *rules = parser->rules;
    Span key = span_trim(span_take_until(&value, '='));
    value = span_trim(value);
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
        return (number_parse(value, down_deg) && *down_deg > 0 && *down_deg <= 90) ||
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
        return parser_fail(parser,
                           "\"%.*s\" is not a test, nor one of title|source|beam|pair|cut-off|%s|"
                           "side|low-mounted-down",
                           SPAN_QUOTE(key), names);
    }
    return (number_parse(value, targets[choice]) && *targets[choice] >= 0 &&
            *targets[choice] <= 2) ||
           parser_fail(parser, "%.*s takes degrees from 0 to 2", SPAN_QUOTE(key));
}

static bool parse(RuleSet *rules, Span text, const char *path, lid_error *error)
{
    Parser parser = {rules, path, {.rest = text}, error};
    *rules = (RuleSet){0};
    copy_text(rules->title, sizeof rules->title, path_stem(path));
    for (Span line; lines_next(&parser.lines, &line);) {
        line = span_trim(line);
        if (line.size > 0 && line.start[0] != '#' &&
            !(span_has(line, '|') ? parse_test(&parser, line) : parse_setting(&parser, line))) {
            return false;
        }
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
        return parse(rules, span_of(built_in), name_or_path, error);
    }
    Buffer bytes = {0};
    FileId unused;
    bool ok = file_identify(name_or_path, &unused);
    if (ok) {
        ok = file_read(name_or_path, &bytes, error) && text_decode(&bytes, name_or_path, error) &&
             parse(rules, span_of(buffer_text(&bytes)), name_or_path, error);
    } else {
        for (const EmbeddedFile *file = rule_files; file->name; file++) {
            buffer_printf(&bytes, "%s%s", file == rule_files ? "" : ", ", file->name);
        }
        lid_error_set(error, LID_ERROR_INPUT, name_or_path, 0,
                      "no such file, and the built-in rule sets are %s", buffer_text(&bytes));
    }
    buffer_free(&bytes);
    return ok;
}
