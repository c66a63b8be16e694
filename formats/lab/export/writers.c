#include "formats/lab/export/writers.h"

extern const Writer ies_writer, ldt_writer, csv_writer, hdf5_writer, ktx2_writer, exr_writer,
    png_writer;

static const Writer *const writers[] = {
    &ies_writer, &ldt_writer, &csv_writer, &hdf5_writer, &ktx2_writer, &exr_writer, &png_writer,
};

const Writer *writer_for(Span ending)
{
    for (size_t i = 0; i < COUNT_OF(writers); i++) {
        if (span_is_one_of(ending, writers[i]->endings)) {
            return writers[i];
        }
    }
    return NULL;
}
