/* An input is a .imager file, and after a zero byte the table of its dots. */
#include "formats/imager/description.h"
#include "formats/imager/dots_read.h"
#include "tests/fuzz/exercise.h"

static void exercise_lens(const ImagerDescription *description, Span dots_text)
{
    lid_error error = {0};
    Imager *imager = imager_create(&description->optics, &error);
    insist(imager != NULL, "there is memory", &error);
    lens_span_field(imager, description->field);
    LensDots dots = {0};
    Lamp lamp = {0};
    LensFit fit;
    bool ok =
        !description->lines[KEY_WARP] ||
        (lens_dots_read(&dots, (TableText){"dots", dots_text}, &imager->optics, &lamp, &error) &&
         lens_fit_dots(imager, dots.items, dots.count, &fit, &error));
    lens_number_as_seen(imager);
    if (ok && lens_finish(imager, &error)) {
        const lid_imager *optics = &imager->optics;
        lid_pixel middle = {(float)optics->columns / 2, (float)optics->rows / 2};
        lid_pixel back = lid_imager_pixel(optics, lid_imager_angles(optics, middle));
        insist(lid_imager_holds(optics, back), "the lens leads back into the frame", &error);
    }
    lamp_free(&lamp);
    free(dots.items);
    imager_destroy(imager);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Span rest = {(const char *)data, size};
    Span text = span_take_until(&rest, '\0');
    ImagerDescription description;
    lid_error error = {0};
    if (imager_description_parse(&description, text, "input", &error)) {
        exercise_lens(&description, rest);
    }
    return 0;
}
