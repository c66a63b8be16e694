#include "photometry/assess/rules.h"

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
