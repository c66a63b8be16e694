/* Logs whose headings do not fit the motion, and sound ones that might be taken for such. */
#include "formats/drive/drive_log.h"
#include "tests/unit/support.h"
#include "world/heading_check.h"

#include <stdio.h>

static DriveLog drive_log;

static void free_log(void)
{
    drive_log_free(&drive_log);
}

TestSuite(headings, .fini = free_log);

static HeadingDoubt doubt_of(const char *rows)
{
    char text[1024];
    snprintf(text, sizeof text, "time_s,name,x_m,y_m,heading_deg\n%s", rows);
    free_log();
    MUST(drive_log_parse(&drive_log, span_of(text), "x", &error));
    return drive_log_doubt_headings(&drive_log);
}

Test(headings, another_unit_or_sense_is_named)
{
    static const struct {
        const char *rows, *sense;
        double miss_deg;
    } cases[] = {{"0,us,0,0,0\n0,b,90,3,3.14\n2,b,50,3,3.14\n", "as radians", 180 - 3.14},
                 {"0,b,0,0,0.0997\n4,b,100,10,0.0997\n", "as radians", 5.711 - 0.0997},
                 {"0,b,0,0,-45\n4,b,50,50,-45\n", "clockwise", 90},
                 {"0,b,0,0,90\n4,b,100,0,90\n", "as compass bearings", 90}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        HeadingDoubt doubt = doubt_of(cases[i].rows);
        cr_assert(doubt.track && doubt.better_sense, "%s", cases[i].rows);
        cr_expect_str_eq(doubt.track->name, "b");
        cr_expect_str_eq(doubt.better_sense, cases[i].sense);
        cr_expect_float_eq(doubt.mean_miss_deg, cases[i].miss_deg, 0.01);
    }
}

Test(headings, a_car_that_goes_backwards_is_doubted)
{
    HeadingDoubt doubt = doubt_of("0,b,90,3,0\n2,b,50,3,0\n");
    cr_expect(doubt.track && !doubt.better_sense);
}

Test(headings, bends_lane_changes_jumps_noise_and_a_little_reversing_are_not_doubted)
{
    static const char *const logs[] = {
        "0,b,0,0,0\n5,b,50,50,90\n10,b,0,100,180\n15,b,-50,50,-90\n", "0,b,0,0,0\n1,b,20,3.5,0\n",
        "0,b,0,0,0\n1,b,20,0,0\n1.1,b,-500,0,0\n2,b,-480,0,0\n",
        "0,b,0,0,0\n1,b,-0.3,0.4,0\n2,b,0.1,-0.5,0\n", "0,b,0,0,0\n3,b,-5,0,0\n9,b,100,0,0\n"};
    for (size_t i = 0; i < COUNT_OF(logs); i++) {
        cr_expect_null(doubt_of(logs[i]).track, "%s", logs[i]);
    }
}

/* It drives 100 m to the north-east, and is logged with these errors over the first part and over
 * the rest. */
static bool doubts_errors(double first_share, double first_deg, double rest_deg)
{
    char rows[256];
    double turn_m = first_share * 100 / sqrt(2);
    snprintf(rows, sizeof rows, "0,b,0,0,%g\n5,b,%g,%g,%g\n5.001,b,900,900,%g\n9,b,%g,%g,%g\n",
             45 + first_deg, turn_m, turn_m, 45 + first_deg, 45 + rest_deg,
             900 + 100 / sqrt(2) - turn_m, 900 + 100 / sqrt(2) - turn_m, 45 + rest_deg);
    return doubt_of(rows).track != NULL;
}

Test(headings, a_steady_miss_of_20_degrees_is_doubted_and_one_of_30_on_a_quarter_of_the_way)
{
    cr_expect(doubts_errors(0.5, 21, 21) && !doubts_errors(0.5, 19, 19));
    cr_expect(doubts_errors(0.26, -31, 0) && !doubts_errors(0.26, -29, 0));
    cr_expect_not(doubts_errors(0.24, -31, 0));
}
