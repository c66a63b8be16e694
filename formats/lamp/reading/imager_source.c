#include "formats/lamp/reading/imager_source.h"

#include "formats/lamp/reading/corrections.h"
#include "photometry/imager/lens.h"

static bool correct_lens(Reading *reading, Imager *imager, size_t line)
{
    const Corrections *fix = &reading->options->corrections;
    if (fix->transpose) {
        return reading_fail(reading, 0,
                            "--transpose cannot be applied to an imager, whose frame is as the "
                            "driver sees it; export its scans transposed, and name those");
    }
    Orientation mirror = orientation_level();
    mirror.right.right = fix->flip_h ? -1 : 1;
    mirror.up.up = fix->flip_v ? -1 : 1;
    Orientation turn = orientation_then(mirror, orientation_aimed(fix->aim, fix->roll_deg));
    if (!orientation_equal(turn, orientation_level())) {
        lens_turn(imager, turn);
        lens_number_as_seen(imager);
    }
    return lens_finish(imager, reading->error) || reading_place_failure(reading, line);
}

bool reading_add_imager(Reading *reading, Span name, Imager *imager, size_t line)
{
    Lamp *lamp = reading->lamp;
    bool ok = (!reading->raw || reading_fail(reading, 0, "an imager is no dark scan")) &&
              correct_lens(reading, imager, line) &&
              lamp_add_source(lamp, name, &imager->on, reading->coder, reading->error);
    if (ok) {
        lamp->sources.items[lamp->sources.count - 1].imager = imager;
    } else {
        imager_destroy(imager);
    }
    return ok;
}

static bool copy_scan(Reading *reading, Distribution *copy, const Distribution *scan)
{
    Correcting job = {.corrections = &reading->options->corrections,
                      .dark = reading->dark,
                      .lamp = reading->lamp,
                      .path = reading->path,
                      .error = reading->error};
    return distribution_copy(copy, scan, reading->error) && correct_source(&job, copy);
}

bool reading_copy_imager(Reading *reading, Span name, const Imager *original)
{
    Imager *imager = imager_create(&original->optics, reading->error);
    if (!imager || !copy_scan(reading, &imager->on, &original->on) ||
        !copy_scan(reading, &imager->off, &original->off)) {
        imager_destroy(imager);
        return false;
    }
    return reading_add_imager(reading, name, imager, 0);
}
