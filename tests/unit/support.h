/* Synthetic lamps whose true values the tests can work out for themselves. */
#ifndef LID_TEST_SUPPORT_H
#define LID_TEST_SUPPORT_H

#include "base/maths.h"
#include "tools/lab/pack/lid_write.h"
#include "world/roads/space.h"

#include <criterion/criterion.h>

/* Runs a call that takes `&error` last, and stops the test with its message if it fails. */
#define MUST(call)                                                                                 \
    do {                                                                                           \
        lid_error error = {0};                                                                     \
        bool succeeded = (call);                                                                   \
        require(succeeded, #call, &error);                                                         \
    } while (0)

void require(bool succeeded, const char *call, const lid_error *error);

/* Unlike Criterion's own, these show both values, and fail for a NaN. */
#define EXPECT_NEAR(found, expected, tolerance)                                                    \
    expect_near(found, expected, tolerance, #found, __FILE__, __LINE__)
#define EXPECT_POINT(found, x, y, z)                                                               \
    expect_point(found, (Vec3d){x, y, z}, #found, __FILE__, __LINE__)

void expect_near(double found, double expected, double tolerance, const char *what,
                 const char *file, int line);
void expect_point(Vec3d found_m, Vec3d expected_m, const char *what, const char *file, int line);

/* From 0 to 1; the state must not be 0. */
double random_share(uint64_t *state);

typedef double (*BeamShape)(Angles at);
Distribution table_of(BeamShape shape, Window window, double step_deg);

enum {
    NOISY_SOURCES = 12
};

/* Sharp segments with halos and noise, on one grid of 401 x 163 nodes. */
typedef struct NoisyLamp {
    Distribution sources[NOISY_SOURCES];
    Lamp lamp;
} NoisyLamp;

void noisy_lamp_create(NoisyLamp *noisy);
void noisy_lamp_free(NoisyLamp *noisy);

void add_source(Lamp *lamp, const Distribution *table);
Buffer packed_bytes(Lamp *lamp, lid_tolerance tolerance);
lid_lamp *packed_lamp(Lamp *lamp, lid_tolerance tolerance);

/* A source for each shape, packed with no loss. */
lid_lamp *lamp_of_shapes(const BeamShape *shapes, size_t count, Window window, double step_deg);

/* Asserts that a beam is within the tolerance of the plain double-precision sum at every node. */
void expect_plain_sum(const float *beam, const NoisyLamp *noisy, const float *weights,
                      lid_tolerance tolerance);

#endif
