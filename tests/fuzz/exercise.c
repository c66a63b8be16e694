#include "tests/fuzz/exercise.h"

#include "base/crc32.h"
#include "formats/base/text.h"
#include "formats/container/lid_read.h"
#include "tools/lab/pack/cookies/cookie_fit.h"
#include "tools/lab/pack/lid_verify.h"
#include "tools/lab/pack/lid_write.h"

#include <math.h>

#define PATH "input"

enum {
    MOST_QUICK_NODES = 1 << 16,
    READS_PER_PACK = 64
};

bool is_quick_grid(const lid_grid *grid)
{
    return (size_t)grid->width * grid->height <= MOST_QUICK_NODES;
}

static unsigned take_choice(uint32_t *dice, unsigned choices)
{
    unsigned choice = *dice % choices;
    *dice /= choices;
    return choice;
}

static ReadOptions options_from(uint32_t *dice)
{
    ReadOptions options = {.workers.count = 1};
    if (take_choice(dice, 2)) {
        options.fill_holes = take_choice(dice, 2);
        options.c_axis = (CAxis)take_choice(dice, 3);
        options.csv.geometry = (Geometry)take_choice(dice, 2);
        options.csv.geometry_is_given = take_choice(dice, 2);
        options.sheet = take_choice(dice, 4) ? NULL : "outer"; /* in libreoffice.xlsx */
        options.csv.decimal = (DecimalMark)take_choice(dice, 3);
        options.csv.across = (Across)take_choice(dice, 3);
        options.csv.columns = take_choice(dice, 8) ? NULL : "H,V,cd";
        options.corrections.transpose = take_choice(dice, 4) == 0;
        options.corrections.flip_h = take_choice(dice, 2);
        options.corrections.roll_deg = take_choice(dice, 4) ? 0 : 30;
    }
    return options;
}

static void check_sources(const Lamp *lamp, Coder *coder)
{
    lid_error error = {0};
    insist(lamp->sources.count > 0, "a file that is read has a source", &error);
    for (size_t i = 0; i < lamp->sources.count; i++) {
        Distribution table;
        insist(lamp_read_source(lamp, i, coder, &table, &error), "a source unpacks", &error);
        insist(isfinite(distribution_flux_lm(&table)), "its flux is finite", &error);
        distribution_free(&table);
    }
}

static void check_packing(Lamp *lamp, Workers workers)
{
    lid_error error = {0};
    Buffer bytes = {0};
    Lamp packed = {0};
    PackOptions options = {default_tolerance(), .workers = workers};
    insist(lamp_set_name(lamp, span_of(PATH), &error) &&
               lid_write_memory(lamp, &options, &bytes, &error) &&
               lid_read_memory(&packed, (Span){bytes.items, bytes.count}, PATH, &error),
           "a lamp that is read can be packed and opened", &error);
    Verification worst;
    insist(lid_verify(&packed, &worst, &error) && worst.cookie.share <= 1,
           "its cookies keep their tolerance", &error);
    lamp_free(&packed);
    buffer_free(&bytes);
}

static void exercise(bool (*read)(Reading *, Span), bool is_text, const uint8_t *data, size_t size)
{
    uint32_t dice = lid_crc32(0, data, size);
    bool packs = take_choice(&dice, READS_PER_PACK) == 0;
    ReadOptions options = options_from(&dice);
    if (!is_text) {
        options.datasets = (DatasetNames){.values = "intensity", .h = "h", .v = "v"}; /* seed.py */
    }
    Buffer bytes = {0};
    Lamp lamp = {0};
    Coder coder = {0};
    lid_error error = {0};
    Reading reading = {PATH, &options, &lamp, &coder, &error};
    buffer_add(&bytes, data, size);
    if ((!is_text || text_decode(&bytes, PATH, &error)) &&
        read(&reading, (Span){bytes.items, bytes.count})) {
        check_sources(&lamp, &coder);
        if (packs) {
            check_packing(&lamp, options.workers);
        }
    } else {
        insist(strstr(error.message, PATH) == error.message, "a refusal names its file", &error);
    }
    coder_free(&coder);
    lamp_free(&lamp);
    buffer_free(&bytes);
}

void exercise_reader(bool (*read)(Reading *, Span), const uint8_t *data, size_t size)
{
    exercise(read, true, data, size);
}

void exercise_binary_reader(bool (*read)(Reading *, Span), const uint8_t *data, size_t size)
{
    exercise(read, false, data, size);
}
