/* liblid with each of its allocations failing in turn. */
#include "tests/library/golden.h"
#include "tests/library/heap.h"

#include <string.h>

static lid_lamp *open_from_memory(const char *path, lid_error *error)
{
    static FileBytes file;
    golden_read(&file, path);
    return lid_open_memory(file.bytes, file.size, error);
}

typedef struct Refusals {
    size_t for_memory, for_unpacking, for_other_causes;
} Refusals;

/* Goes on until the open needs no more allocations than it is given. */
static Refusals fail_each_allocation(lid_lamp *(*open)(const char *, lid_error *), const char *path)
{
    Refusals refusals = {0};
    long blocks = heap_blocks_in_use();
    for (size_t successes = 0;; successes++) {
        lid_error error = {0};
        heap_fail_after(successes);
        lid_lamp *lamp = open(path, &error);
        bool has_failed = heap_stop_failing();
        cr_assert_eq(lamp == NULL, has_failed, "allocation %zu: %s", successes, error.message);
        lid_close(lamp);
        cr_assert_eq(heap_blocks_in_use(), blocks, "a leak after allocation %zu", successes);
        if (!has_failed) {
            return refusals;
        }
        if (error.status == LID_ERROR_MEMORY) {
            refusals.for_memory++;
        } else if (strstr(error.message, "does not unpack")) {
            refusals.for_unpacking++;
        } else {
            refusals.for_other_causes++;
        }
    }
}

Test(memory, an_open_that_runs_out_of_memory_fails_and_leaks_nothing)
{
    const Refusals runs[] = {fail_each_allocation(lid_open, EXACT_PATH),
                             fail_each_allocation(open_from_memory, COMPACT_PATH)};
    for (size_t i = 0; i < 2; i++) {
        cr_expect_gt(runs[i].for_memory, 5);
        cr_expect_eq(runs[i].for_other_causes, 0);
    }
}

Test(memory, colours_and_layers_that_run_out_of_memory_fail_and_leak_nothing)
{
    cr_expect_eq(fail_each_allocation(lid_open, COLOUR_PATH).for_other_causes, 0);
    cr_expect_eq(fail_each_allocation(lid_open, PARTS_PATH).for_other_causes, 0);
    cr_expect_eq(fail_each_allocation(lid_open, LAYERS_PATH).for_other_causes, 0);
}

Test(memory, resampling_that_runs_out_of_memory_gives_nothing_and_can_be_tried_again)
{
    lid_lamp *lamp = golden_open(LAYERS_PATH);
    long blocks = heap_blocks_in_use();
    for (size_t successes = 0;; successes++) {
        heap_fail_after(successes);
        const lid_cookies *cookies = lid_lamp_cookies(lamp);
        cr_assert_eq(cookies == NULL, heap_stop_failing());
        if (cookies) {
            break;
        }
        cr_assert_eq(heap_blocks_in_use(), blocks);
    }
    lid_close(lamp);
}

Test(memory, a_good_file_is_not_called_damaged_when_zstd_runs_out_of_memory)
{
    cr_expect_eq(fail_each_allocation(lid_open, COMPACT_PATH).for_unpacking, 0);
}

Test(memory, a_beam_that_runs_out_of_memory_is_null_and_leaks_nothing)
{
    lid_lamp *lamp = golden_open(COMPACT_PATH);
    long blocks = heap_blocks_in_use();
    size_t successes = 0;
    for (bool has_failed = true; has_failed; successes++) {
        heap_fail_after(successes);
        lid_beam *beam = lid_beam_create(lamp);
        has_failed = heap_stop_failing();
        cr_assert_eq(beam == NULL, has_failed, "allocation %zu", successes);
        lid_beam_destroy(beam);
        cr_assert_eq(heap_blocks_in_use(), blocks, "a leak after allocation %zu", successes);
    }
    cr_expect_gt(successes, 1, "no allocation was made to fail");
    lid_close(lamp);
}

Test(memory, combining_and_looking_up_allocate_nothing)
{
    lid_lamp *lamp = golden_open(COMPACT_PATH);
    lid_beam *beam = lid_beam_create(lamp);
    long allocations = heap_allocation_count();
    lid_beam_combine(beam, lid_mode_weights(lamp, 0));
    cr_expect_gt(lid_beam_candela(beam, 3, 0), 0);
    cr_expect_eq(heap_allocation_count(), allocations);
    lid_beam_destroy(beam);
    lid_close(lamp);
}
