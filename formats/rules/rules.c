#include "formats/rules/rules.h"

void rules_mirror(RuleSet *rules)
{
    for (RuleTest *test = rules->tests; test < rules->tests + rules->test_count; test++) {
        for (size_t i = 0; i < test->point_count; i++) {
            test->points[i].h_deg = 0 - test->points[i].h_deg;
        }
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
