/* Files cut at every length, and containers with any byte changed. Run from the project's root. */
#include "formats/container/lid_read.h"
#include "formats/drive/weights_read.h"
#include "tests/unit/support.h"
#include "tools/lab/loading/readers.h"
#include "tools/lab/pack/cookies/cookie_fit.h"
#include "tools/lab/pack/lid_verify.h"

#include <glob.h>
#include <stdio.h>
#include <unistd.h>

typedef void (*CutTest)(const char *path, Span whole, size_t size);

static void cut_fixtures(const char *pattern, CutTest test)
{
    glob_t found;
    cr_assert_eq(glob(pattern, 0, NULL, &found), 0, "no files match %s", pattern);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        Buffer bytes = {0};
        MUST(file_read(found.gl_pathv[i], &bytes, &error));
        for (size_t size = 0; size <= bytes.count; size++) {
            test(found.gl_pathv[i], (Span){bytes.items, bytes.count}, size);
        }
        buffer_free(&bytes);
    }
    globfree(&found);
}

static bool names_file_and_line(const lid_error *error, const char *path)
{
    Span message = span_of(error->message);
    return span_take_prefix(&message, path) && span_take_prefix(&message, ":") &&
           is_digit(message.start[0]);
}

/* The buffer has no spare room, so that a sanitizer sees any read past its end. */
static bool read_first_source(const char *path, Span bytes, Distribution *table, lid_error *error)
{
    Buffer copy = {calloc(bytes.size + 1, 1), bytes.size, bytes.size + 1};
    memcpy(copy.items, bytes.start, bytes.size);
    Lamp lamp = {0};
    Coder coder = {0};
    Reading reading = {path, &(ReadOptions){0}, &lamp, &coder, error};
    bool ok = read_lab_bytes(&reading, &copy) && lamp_read_source(&lamp, 0, &coder, table, error);
    coder_free(&coder);
    lamp_free(&lamp);
    buffer_free(&copy);
    return ok;
}

static size_t count_differences(const Distribution *part, const Distribution *whole)
{
    Distribution as_type_a = *whole; /* so that it is looked up by its own angles */
    as_type_a.geometry = GEOMETRY_A;
    size_t count = 0;
    for (size_t i = 0; i < distribution_size(part); i++) {
        Angles own = {part->h.deg[i % part->h.count], part->v.deg[i / part->h.count]};
        double cd = distribution_cd(&as_type_a, own);
        count += fabs(part->cd[i] - cd) > 1e-4 * cd + 1e-4;
    }
    return count;
}

/* Nothing shows a cut between two rows of a CSV table, or within a file's last number. */
static void cut_lab_file(const char *path, Span bytes, size_t size)
{
    Distribution whole = {0};
    Distribution part = {0};
    lid_error refusal = {0};
    MUST(read_first_source(path, bytes, &whole, &error));
    if (read_first_source(path, (Span){bytes.start, size}, &part, &refusal)) {
        cr_assert_leq(count_differences(&part, &whole), 1, "%s cut at %zu", path, size);
        cr_assert(strstr(path, "/csv/") || distribution_same_nodes(&part, &whole));
    } else {
        cr_assert(names_file_and_line(&refusal, path), "cut at %zu: %s", size, refusal.message);
    }
    distribution_free(&part);
    distribution_free(&whole);
}

Test(truncation, a_cut_lab_file_is_refused_at_a_line_or_keeps_its_values)
{
    cut_fixtures("tests/fixtures/csv/*", cut_lab_file);
    cut_fixtures("tests/fixtures/ies/*", cut_lab_file);
    cut_fixtures("tests/fixtures/ldt/*", cut_lab_file);
}

static double ramp(Angles at)
{
    return 100 + 7 * at.h_deg + at.v_deg;
}

static Lamp three_sources(void)
{
    Lamp lamp = {0};
    for (int i = 0; i < 3; i++) {
        Distribution table = table_of(ramp, (Window){-2, 2 + i, -1, 1}, 1);
        add_source(&lamp, &table);
        distribution_free(&table);
    }
    return lamp;
}

static void cut_modes_table(const char *fixture, Span bytes, size_t size)
{
    char path[] = "/tmp/lid-modes-XXXXXX";
    int descriptor = mkstemp(path);
    cr_assert_eq(write(descriptor, bytes.start, size), (ssize_t)size);
    close(descriptor);
    Lamp lamp = three_sources();
    lid_error refusal = {0};
    bool ok = modes_read(&lamp, path, &refusal);
    unlink(path);
    size_t last_row = bytes.size - 1;
    while (bytes.start[last_row - 1] != '\n') {
        last_row--;
    }
    if (ok) {
        cr_assert(size > last_row || lamp.warnings.count > 0, "%s cut at %zu", fixture, size);
    } else {
        cr_assert(size < bytes.size && names_file_and_line(&refusal, path), "%s", refusal.message);
    }
    lamp_free(&lamp);
}

Test(truncation, a_modes_table_that_lost_a_row_is_refused_or_warned_of)
{
    cut_fixtures("tests/fixtures/weights/*", cut_modes_table);
}

static bool verifies(Span bytes)
{
    Lamp lamp = {0};
    lid_error error = {0};
    Verification worst;
    bool ok = lid_read_memory(&lamp, bytes, "test", &error) && lid_verify(&lamp, &worst, &error);
    lamp_free(&lamp);
    return ok;
}

static Buffer small_container(void)
{
    Lamp lamp = three_sources();
    Buffer bytes = packed_bytes(&lamp, default_tolerance());
    lamp_free(&lamp);
    cr_assert(verifies((Span){bytes.items, bytes.count}));
    return bytes;
}

Test(truncation, a_cut_container_is_refused)
{
    Buffer bytes = small_container();
    for (size_t size = 1; size < bytes.count; size++) {
        char *cut = memcpy(malloc(size), bytes.items, size);
        cr_assert_null(lid_open_memory(cut, size, NULL), "cut at %zu", size);
        cr_assert_not(verifies((Span){cut, size}), "cut at %zu", size);
        free(cut);
    }
    buffer_free(&bytes);
}

Test(truncation, verify_finds_any_changed_bit_and_an_added_byte)
{
    Buffer bytes = small_container();
    uint8_t *data = (uint8_t *)bytes.items;
    size_t missed = 0;
    for (size_t bit = 0; bit < 8 * bytes.count; bit++) {
        data[bit / 8] ^= (uint8_t)(1U << bit % 8);
        missed += verifies((Span){bytes.items, bytes.count});
        data[bit / 8] ^= (uint8_t)(1U << bit % 8);
    }
    cr_assert_eq(missed, 0);
    cr_assert_not(verifies((Span){bytes.items, bytes.count + 1}));
    buffer_free(&bytes);
}
