/* Synthetic lamps whose true values the tests can work out for themselves. */
#ifndef LID_TEST_SUPPORT_H
#define LID_TEST_SUPPORT_H

#include "base/maths.h"
#include "tools/lab/pack/lid_write.h"

#include <criterion/criterion.h>

/* Runs a call that takes `&error` last, and stops the test with its message if it fails. */
#define MUST(call)                                                                                 \
    do {                                                                                           \
        lid_error error = {0};                                                                     \
        bool succeeded = (call);                                                                   \
        require(succeeded, #call, &error);                                                         \
    } while (0)

void require(bool succeeded, const char *call, const lid_error *error);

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

/* Asserts that a beam is within the tolerance of the plain double-precision sum at every node. */
void expect_plain_sum(const float *beam, const NoisyLamp *noisy, const float *weights,
                      lid_tolerance tolerance);

#endif
