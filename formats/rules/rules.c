#include "formats/rules/rules.h"

#include <stdio.h>
#include <string.h>

bool test_is_of_cut_off(const RuleTest *test)
{
    return test->kind == TEST_SHARPNESS || test->kind == TEST_STRAIGHTNESS ||
           test->kind == TEST_INCLINATION;
}

const char *test_unit(const RuleTest *test)
{
    if (test->kind == TEST_SHARPNESS) {
        return "";
    }
    return test_is_of_cut_off(test) ? "°" : " cd";
}

static void mirror_points(Angles *points, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        points[i].h_deg = 0 - points[i].h_deg;
    }
}

void rules_mirror(RuleSet *rules)
{
    for (RuleTest *test = rules->tests; test < rules->tests + rules->test_count; test++) {
        mirror_points(test->points, test->point_count);
        mirror_points(test->low_mounted_points, test->low_mounted_point_count);
    }
    Window shift = rules->shift;
    rules->shift = (Window){-shift.right_deg, -shift.left_deg, shift.bottom_deg, shift.top_deg};
    rules->cut_off.h_deg = 0 - rules->cut_off.h_deg;
}

void rules_take_led_limits(RuleSet *rules)
{
    for (RuleTest *test = rules->tests; test < rules->tests + rules->test_count; test++) {
        test->min.value = test->min.led_value;
        test->max.value = test->max.led_value;
    }
}

static Limit production_limit(Limit usual, Limit stated, double factor)
{
    usual.value *= factor;
    usual.led_value *= factor;
    return stated.is_set ? stated : usual;
}

/* A limit that is a multiple of another reading is eased like any other. The cut-off's gradient and
 * its angles are no intensities, so the allowance does not reach them. */
void rules_take_production(RuleSet *rules)
{
    for (RuleTest *test = rules->tests; test < rules->tests + rules->test_count; test++) {
        double allowance = test_is_of_cut_off(test) ? 0 : rules->production.allowance;
        test->min = production_limit(test->min, test->production_min, 1 - allowance);
        test->max = production_limit(test->max, test->production_max, 1 + allowance);
        test->is_left_out |= test->is_skipped_in_production;
    }
    rules->production.is_taken = true;
    size_t used = strlen(rules->title);
    snprintf(rules->title + used, sizeof rules->title - used, " (production)");
}

void rules_take_side(RuleSet *rules, CarSide side)
{
    if (rules->side != CAR_SIDE_UNSTATED && rules->side != side) {
        rules_mirror(rules);
        rules->side = side;
    }
}

void rules_take_low_mounting(RuleSet *rules)
{
    if (rules->low_mounted_down_deg == 0) {
        return;
    }
    for (RuleTest *test = rules->tests; test < rules->tests + rules->test_count; test++) {
        if (test->low_mounted_point_count > 0) {
            memcpy(test->points, test->low_mounted_points, sizeof test->points);
            test->point_count = test->low_mounted_point_count;
        }
        for (size_t i = 0; i < test->point_count; i++) {
            test->is_left_out |= test->points[i].v_deg < -rules->low_mounted_down_deg;
        }
    }
}

bool rules_judge_something(const RuleSet *rules)
{
    for (size_t i = 0; i < rules->test_count; i++) {
        if (!rules->tests[i].is_left_out) {
            return true;
        }
    }
    return false;
}

bool rules_are_for_signal(const RuleSet *rules)
{
    return rules->beam == RULED_BEAM_DAYTIME || rules->beam == RULED_BEAM_POSITION ||
           rules->beam == RULED_BEAM_INDICATOR;
}
