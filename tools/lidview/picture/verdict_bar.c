#include "tools/lidview/picture/verdict_bar.h"

#include "base/maths.h"
#include "tools/lab/check/check_words.h"
#include "tools/lab/check/rule_options.h"

#define MARGIN 12.0
#define TITLE_HEIGHT 30.0
#define ROW_HEIGHT 18.0
#define LEAST_COLUMN_WIDTH 330.0
#define LARGEST_SHARE 0.25 /* of the picture's height */
#define BAR_COLOUR ((Colour){0.08, 0.09, 0.11})
#define PLAIN_COLOUR ((Colour){0.85, 0.87, 0.9})

/* The tests that do not pass, by their numbers. */
typedef struct Misses {
    size_t tests[MAX_TESTS];
    size_t count, failed_count;
} Misses;

static Misses misses_of(const TestMarks *tests)
{
    const TestResult *results = tests->check->tests;
    Misses misses = {0};
    for (size_t i = 0; i < tests->rules->test_count; i++) {
        if (tests->rules->tests[i].is_left_out || results[i].verdict == VERDICT_PASS) {
            continue;
        }
        size_t place = misses.count++;
        for (; place > 0 && test_is_worse(&results[i], &results[misses.tests[place - 1]]);
             place--) {
            misses.tests[place] = misses.tests[place - 1];
        }
        misses.tests[place] = i;
        misses.failed_count += results[i].verdict == VERDICT_FAIL;
    }
    return misses;
}

static size_t column_count(Box picture)
{
    return (size_t)fmax((picture.width - MARGIN) / LEAST_COLUMN_WIDTH, 1);
}

static size_t row_count(Box picture, size_t miss_count)
{
    size_t columns = column_count(picture);
    size_t most = (size_t)fmax((LARGEST_SHARE * picture.height - TITLE_HEIGHT) / ROW_HEIGHT, 0);
    return MIN((miss_count + columns - 1) / columns, most);
}

double verdict_bar_height(const TestMarks *tests)
{
    size_t rows = row_count(tests->box, misses_of(tests).count);
    return TITLE_HEIGHT + (double)rows * ROW_HEIGHT + (rows > 0 ? MARGIN / 2 : 0);
}

static Sentence reading_of(const TestMarks *tests, size_t number)
{
    const TestResult *result = &tests->check->tests[number];
    Sentence words = {""};
    if (result->verdict != VERDICT_FAIL) {
        snprintf(words.text, sizeof words.text, "%s", verdict_name(result->verdict));
        return words;
    }
    char place[48] = "";
    if (!test_is_in_view(tests, number)) {
        snprintf(place, sizeof place, ", at H %.0f°, V %.0f°", result->at.h_deg, result->at.v_deg);
    }
    bool is_over = result->value > result->max;
    snprintf(words.text, sizeof words.text, "%s%s, %s %s%s", figure_of(result->value).text,
             test_unit(&tests->rules->tests[number]), is_over ? "at most" : "at least",
             figure_of(is_over ? result->max : result->min).text, place);
    return words;
}

static void draw_miss(cairo_t *cr, const TestMarks *tests, size_t number, Box cell)
{
    Verdict verdict = tests->check->tests[number].verdict;
    TextStyle name = {12, verdict_colour(verdict, true), .bold = true, .widest = cell.width / 2};
    double y = cell.y + cell.height / 2;
    double used = canvas_text(cr, cell.x, y, name, "%s", tests->rules->tests[number].name) + 8;
    canvas_text(cr, cell.x + used, y, (TextStyle){12, PLAIN_COLOUR, .widest = cell.width - used},
                "%s", reading_of(tests, number).text);
}

/* The verdict comes first, so that a narrow picture never cuts it off. */
static void draw_title(cairo_t *cr, const TestMarks *tests, JudgedLamp lamp, Box bar,
                       size_t failed_count)
{
    Verdict verdict = tests->check->verdict;
    char count[48] = "";
    if (failed_count > 0) {
        snprintf(count, sizeof count, ", in %zu test%s", failed_count, failed_count > 1 ? "s" : "");
    }
    double y = bar.y + TITLE_HEIGHT / 2;
    double x = bar.x + MARGIN;
    x += canvas_text(cr, x, y, (TextStyle){13, verdict_colour(verdict, true), .bold = true},
                     "%s lamp: %s%s", lamp.side == SIDE_LEFT ? "Left" : "Right",
                     verdict_name(verdict), count) +
         MARGIN;
    Sentence doubt = rules_doubt_of_mode(tests->rules, lamp.chosen);
    TextStyle style = {13, PLAIN_COLOUR, .widest = fmax(bar.width - x - MARGIN, 1)};
    if (doubt.text[0]) {
        canvas_text(cr, x, y, style, "%s: %s", tests->rules->title, doubt.text);
    } else {
        canvas_text(cr, x, y, style, "%s. %s", tests->rules->title,
                    check_allowance_sentence(tests->rules, tests->check).text);
    }
}

void verdict_bar_draw(cairo_t *cr, const TestMarks *tests, JudgedLamp lamp, Box picture)
{
    Box bar = {0, tests->box.height, picture.width, picture.height - tests->box.height};
    Misses misses = misses_of(tests);
    /* At some scales the picture ends within a point. */
    canvas_fill(cr, (Box){bar.x, bar.y, bar.width + 1, bar.height + 1}, BAR_COLOUR, 1);
    draw_title(cr, tests, lamp, bar, misses.failed_count);
    size_t columns = column_count(picture);
    size_t cells = columns * row_count(picture, misses.count);
    double pitch = (bar.width - MARGIN) / (double)columns;
    for (size_t i = 0; i < MIN(misses.count, cells); i++) {
        size_t row = i / columns;
        Box cell = {MARGIN + (double)(i % columns) * pitch,
                    bar.y + TITLE_HEIGHT + (double)row * ROW_HEIGHT, pitch - MARGIN, ROW_HEIGHT};
        if (i > 0 && i + 1 == cells && misses.count > cells) {
            canvas_text(cr, cell.x, cell.y + cell.height / 2, (TextStyle){12, PLAIN_COLOUR},
                        "and %zu more, which lidpack check lists", misses.count - i);
        } else {
            draw_miss(cr, tests, misses.tests[i], cell);
        }
    }
}
