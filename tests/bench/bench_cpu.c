/* bench-cpu LAMP.lid: the CPU combiner on one core, with and without the glare-free
 * controller, a dense loop, and opening a lamp. */
#include "base/list.h"
#include "base/maths.h"
#include "control/lid_adb.h"
#include "tests/bench/meeting.h"
#include "tests/bench/timing.h"

#include <string.h>

enum {
    DENSE_SOURCES = 95,
    DENSE_NODES = 900 * 250,
    DENSE_GROUP = 5
};

typedef struct Bench {
    lid_lamp *lamp;
    lid_beam *beam;
    lid_adb *adb;
    Meeting meeting;
    float *weights, *stack, *sum;
    float dense_weights[DENSE_SOURCES];
} Bench;

/* Five layers at a time, so that it is bound by reading the stack and by nothing else. */
VECTORISED static void add_group(float *restrict sum, const float *stack, const float *weights)
{
    for (size_t i = 0; i < DENSE_NODES; i++) {
        float cd = sum[i];
        for (size_t k = 0; k < DENSE_GROUP; k++) {
            cd += weights[k] * stack[k * DENSE_NODES + i];
        }
        sum[i] = cd;
    }
}

static void run_dense(void *context)
{
    Bench *bench = context;
    change_weights(bench->dense_weights, DENSE_SOURCES);
    memset(bench->sum, 0, DENSE_NODES * sizeof(float));
    for (size_t k = 0; k < DENSE_SOURCES; k += DENSE_GROUP) {
        add_group(bench->sum, bench->stack + k * DENSE_NODES, bench->dense_weights + k);
    }
}

static void run_ours(void *context)
{
    Bench *bench = context;
    change_weights(bench->weights, lid_source_count(bench->lamp));
    lid_beam_combine(bench->beam, bench->weights);
}

static void run_controlled(void *context)
{
    Bench *bench = context;
    lid_adb_input input = meeting_next(&bench->meeting);
    lid_adb_step(bench->adb, &input, bench->weights);
    lid_beam_combine(bench->beam, bench->weights);
}

static double resident_mb(void)
{
    char line[256];
    double kilobytes = 0;
    FILE *status = must(fopen("/proc/self/status", "r"));
    while (fgets(line, sizeof line, status)) {
        kilobytes = strncmp(line, "VmHWM:", 6) == 0 ? strtod(line + 6, NULL) : kilobytes;
    }
    fclose(status);
    return kilobytes * 1024 / 1e6;
}

int main(int argc, char **argv)
{
    /* The first opening is the one that counts: its memory is all new. */
    double before_mb = resident_mb();
    double start_s = clock_s();
    Bench bench = {.lamp = must(argc > 1 ? lid_open(argv[1], NULL) : NULL)};
    bench.beam = must(lid_beam_create(bench.lamp));
    bench.weights = must(calloc(lid_source_count(bench.lamp), sizeof(float)));
    run_ours(&bench);
    printf("{\"open\": %f", 1000 * (clock_s() - start_s));
    printf(", \"open_mb\": %f", resident_mb() - before_mb);
    printf(", \"ours\": %f", median_ms(run_ours, &bench, 301));

    bench.adb = must(lid_adb_create(bench.lamp, NULL, NULL));
    printf(", \"controlled\": %f", median_ms(run_controlled, &bench, 201));
    lid_adb_destroy(bench.adb);

    size_t stack_size = (size_t)DENSE_SOURCES * DENSE_NODES * sizeof(float);
    bench.stack = memset(must(malloc(stack_size)), 0x3F, stack_size);
    bench.sum = must(malloc(DENSE_NODES * sizeof(float)));
    printf(", \"dense\": %f}\n", median_ms(run_dense, &bench, 15));
    free(bench.stack);
    free(bench.sum);
    free(bench.weights);
    lid_beam_destroy(bench.beam);
    lid_close(bench.lamp);
    return 0;
}
