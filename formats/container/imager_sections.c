#include "formats/container/imager_sections.h"

#include "base/half.h"
#include "core/reading/imagers_read.h"
#include "photometry/imager/imager.h"
#include "photometry/resample.h"

enum {
    COMPRESSION_LEVEL = 9,
    MANTISSA_BITS = 23
};

/* Zeros the last bits of each value, to compress better, for at most a quarter of the tolerance. */
static void round_off(Distribution *table, lid_tolerance tolerance)
{
    int kept = 0;
    while (kept < MANTISSA_BITS && ldexp(0.5, -kept) > tolerance.relative / 4) {
        kept++;
    }
    uint32_t unit = 1U << (MANTISSA_BITS - kept);
    for (size_t i = 0; i < distribution_size(table); i++) {
        table->cd[i] = lid_bits_float((lid_float_bits(table->cd[i]) + unit / 2) & ~(unit - 1));
    }
}

static bool add_scan(Buffer *floats, const Distribution *scan, const lid_grid *grid,
                     lid_tolerance tolerance, lid_error *error)
{
    Distribution table = {0};
    bool ok = distribution_create_on_grid(&table, grid, error) &&
              distribution_add(&table, scan, 1, error);
    if (ok) {
        round_off(&table, tolerance);
        buffer_add(floats, table.cd, distribution_size(&table) * sizeof *table.cd);
    }
    distribution_free(&table);
    return ok;
}

static void add_planes(Buffer *out, const Buffer *floats)
{
    size_t count = floats->count / sizeof(float);
    uint8_t *planes = buffer_extend(out, floats->count);
    uint32_t before[2] = {0, 0};
    for (size_t i = 0; planes && i < count; i++) {
        uint32_t bits;
        memcpy(&bits, floats->items + i * sizeof bits, sizeof bits);
        for (size_t plane = 0; plane < sizeof bits; plane++) {
            planes[plane * count + i] = (uint8_t)((bits - before[i % 2]) >> 8 * plane);
        }
        before[i % 2] = bits;
    }
}

static bool add_imager(Buffer *out, const Imager *imager, size_t source, lid_tolerance tolerance,
                       lid_error *error)
{
    const lid_imager *optics = &imager->optics;
    const uint32_t counts[] = {(uint32_t)source, optics->columns, optics->rows};
    const float numbers[] = {optics->gamma, optics->veil, optics->centre_blur_deg,
                             optics->corner_blur_deg};
    const lid_grid grids[] = {imager_scan_grid(imager), optics->lens_grid};
    buffer_add(out, counts, sizeof counts);
    buffer_add(out, numbers, sizeof numbers);
    buffer_add(out, grids, sizeof grids);
    Buffer floats = {0};
    buffer_add(&floats, imager->to_angles, sizeof imager->to_angles);
    buffer_add(&floats, imager->to_pixel, sizeof imager->to_pixel);
    bool ok = add_scan(&floats, &imager->on, &grids[0], tolerance, error) &&
              add_scan(&floats, &imager->off, &grids[0], tolerance, error) &&
              buffer_check(&floats, error);
    if (ok) {
        add_planes(out, &floats);
    }
    buffer_free(&floats);
    return ok && buffer_check(out, error);
}

bool imagers_write(const Lamp *lamp, lid_tolerance tolerance, Buffer *section, lid_error *error)
{
    Buffer content = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < lamp->sources.count; i++) {
        const Imager *imager = lamp->sources.items[i].imager;
        ok = !imager || add_imager(&content, imager, i, tolerance, error);
    }
    if (ok && content.count > LID_MAX_TABLE_BYTES) {
        ok = lid_fail_as(LID_ERROR_LIMIT, error, NULL, 0,
                         "the imagers' scans are past the limit of 64 MiB");
    }
    if (ok && content.count > 0) {
        buffer_add_compressed(section, content.items, content.count, COMPRESSION_LEVEL);
    }
    buffer_free(&content);
    return ok && buffer_check(section, error);
}

bool imagers_write_off_scans(const Lamp *lamp, Buffer *section, lid_error *error)
{
    Coder coder = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < lamp->sources.count; i++) {
        const Imager *imager = lamp->sources.items[i].imager;
        ok = !imager || measurement_pack(&coder, &imager->off, error);
        if (ok && imager) {
            BUFFER_ADD_AS(section, uint32_t, coder.packed.count);
            buffer_add(section, coder.packed.items, coder.packed.count);
        }
    }
    coder_free(&coder);
    return ok && buffer_check(section, error);
}

static bool copy_scan(Distribution *scan, const lid_grid *grid, const float *cd, lid_error *error)
{
    if (!distribution_create_on_grid(scan, grid, error)) {
        return false;
    }
    memcpy(scan->cd, cd, distribution_size(scan) * sizeof *cd);
    return true;
}

static bool read_measured_scans(const Lamp *lamp, size_t source, Imager *imager,
                                lid_cursor *off_scans, lid_error *error)
{
    size_t size = lid_cursor_u32(off_scans);
    Span off = {(const char *)lid_cursor_take(off_scans, size), size};
    if (off_scans->overrun) {
        return lid_fail_damaged(error, lamp->container, "an imager has no off scan");
    }
    Coder coder = {0};
    bool ok = lamp_read_source(lamp, source, &coder, &imager->on, error) &&
              measurement_unpack(&coder, off, &imager->off, lamp->path, error);
    coder_free(&coder);
    return ok;
}

static bool read_imager(Lamp *lamp, const lid_imager *stored, lid_cursor *off_scans,
                        lid_error *error)
{
    Imager *imager = imager_create(stored, error);
    bool ok = imager != NULL;
    if (lamp->is_compact) {
        ok = ok && copy_scan(&imager->on, &stored->grid, stored->on_cd, error) &&
             copy_scan(&imager->off, &stored->grid, stored->off_cd, error);
    } else {
        ok = ok && read_measured_scans(lamp, stored->source, imager, off_scans, error);
    }
    lamp->sources.items[stored->source].imager = imager;
    return ok;
}

bool imagers_read(Lamp *lamp, lid_error *error)
{
    lid_imagers stored;
    lid_bytes off_scans = {0};
    bool ok = lid_imagers_read(&stored, lamp->container, lamp->sources.count, error) &&
              (stored.count == 0 || lamp->is_compact ||
               lid_container_load(lamp->container, LID_TAG_OFF_SCANS, &off_scans, error));
    lid_cursor cursor = {.next = off_scans.data, .left = off_scans.size};
    for (size_t i = 0; ok && i < stored.count; i++) {
        ok = read_imager(lamp, &stored.items[i], &cursor, error);
    }
    free(off_scans.data);
    lid_imagers_free(&stored);
    return ok;
}
