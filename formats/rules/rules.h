/* A regulation's limits on a beam. */
#ifndef LID_RULES_H
#define LID_RULES_H

#include "base/list.h"
#include "photometry/angles.h"

enum {
    MAX_TEST_POINTS = 16, /* arbitrary limits, listed in lid-rules(5) */
    MAX_TESTS = 128
};

typedef enum TestKind {
    TEST_POINT,
    TEST_LINE, /* every point on it */
    TEST_ZONE, /* every point in a polygon */
    TEST_SUM,
    TEST_PEAK,
    TEST_SHARPNESS, /* the cut-off's gradient G, which has no unit */
    /* Both compare the cut-off's height with those 1° to each side, in degrees. */
    TEST_STRAIGHTNESS, /* the span of the three */
    TEST_INCLINATION,  /* the larger distance from the middle one */
} TestKind;
#define TEST_KIND_NAMES "point|line|zone|sum|peak|sharpness|straightness|inclination"

typedef struct Limit {
    bool is_set;
    double value;
    double led_value; /* the same, unless LED modules have a limit of their own */
    int relative_to;  /* an earlier test whose reading `value` multiplies, or -1 */
} Limit;

typedef struct RuleTest {
    char name[48];
    TestKind kind;
    Angles points[MAX_TEST_POINTS]; /* an infinite angle means "as far as the scan goes" */
    size_t point_count;
    Angles low_mounted_points[MAX_TEST_POINTS]; /* if any, they replace those for a low lamp */
    size_t low_mounted_point_count;
    Limit min, max;
    /* Where these are set, they hold for a production sample in place of the set's allowance. */
    Limit production_min, production_max;
    bool is_skipped_in_production;
    /* A test that is left out does not count for the verdict. It is still measured, since other
     * limits may depend on it. */
    bool is_left_out;
} RuleTest;

typedef enum PairRule {
    PAIR_UNSTATED, /* judged as PAIR_HALF_SUM, with a warning */
    PAIR_EACH,
    PAIR_HALF_SUM
} PairRule;
#define PAIR_RULE_NAMES "each|half-sum"

typedef enum RuledBeam {
    RULED_BEAM_UNSTATED,
    RULED_BEAM_LOW,
    RULED_BEAM_HIGH,
    RULED_BEAM_DAYTIME,
    RULED_BEAM_POSITION,
    RULED_BEAM_INDICATOR
} RuledBeam;
#define RULED_BEAM_NAMES "low|high|daytime|position|indicator"

/* As the driver sees it. */
typedef enum CarSide {
    CAR_SIDE_UNSTATED,
    CAR_SIDE_LEFT,
    CAR_SIDE_RIGHT
} CarSide;
#define CAR_SIDE_NAMES "left|right"

/* What a rule set allows a lamp from production, beyond the limits for its type approval. */
typedef struct Production {
    bool is_stated;
    double allowance; /* how much worse than its limit a reading in candela may be, as a share */
    char note[240];   /* for the report */
    bool is_taken;    /* the tests' limits are those for production */
} Production;

typedef struct RuleSet {
    char title[160], source[160];
    PairRule pair;  /* how two lamps are judged */
    RuledBeam beam; /* which the limits are for */
    CarSide side;   /* of the lamp that the angles are for; unstated if they suit both */
    double low_mounted_down_deg; /* how far down a low-mounted lamp is judged; 0 for no such rule */
    RuleTest tests[MAX_TESTS];
    size_t test_count;
    double point_tolerance_deg; /* each point may move this far on its own */
    Window shift;               /* the whole beam may move within this */
    bool has_led_limits;        /* that differ from the others */
    bool has_cut_off;
    Angles cut_off;      /* the H of the scan, and the V at which the lamp is aimed */
    double detector_deg; /* the cut-off's own, which is smaller than that of the test points */
    Production production;
    char doubt[400]; /* a warning about how the file was read, or empty */
} RuleSet;

bool test_is_of_cut_off(const RuleTest *test); /* such a test has no places, and is not in cd */
const char *test_unit(const RuleTest *test);   /* to follow a figure: " cd", "°" or nothing */

void rules_mirror(RuleSet *rules); /* for left-hand traffic */
void rules_take_led_limits(RuleSet *rules);

/* Eases the limits for a production sample, and says so in the title. Call it before
 * rules_take_led_limits. */
void rules_take_production(RuleSet *rules);

/* Mirrors a set that was written for the other side's lamp. */
void rules_take_side(RuleSet *rules, CarSide side);

/* Takes a low-mounted lamp's places, and leaves out the tests that reach further down than it is
 * judged. */
void rules_take_low_mounting(RuleSet *rules);

bool rules_judge_something(const RuleSet *rules); /* false if every test is left out */
/* Whether the rules are for a signal lamp, which is there to be seen, and not to light the road. */
bool rules_are_for_signal(const RuleSet *rules);

#endif
