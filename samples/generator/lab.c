#include "lab.h"

#include <stdlib.h>

/* Near enough to a standard normal: the sum of four 16-bit numbers from a xorshift generator. */
double noise(Lab *lab)
{
    lab->noise_state ^= lab->noise_state << 13;
    lab->noise_state ^= lab->noise_state >> 7;
    lab->noise_state ^= lab->noise_state << 17;
    double sum = 0;
    for (int shift = 0; shift < 64; shift += 16) {
        sum += (double)(lab->noise_state >> shift & 0xFFFF) / 65535;
    }
    return (sum - 2) * sqrt(3);
}

FILE *create_file(const Lab *lab, const char *name, const char *ending)
{
    char path[4096];
    snprintf(path, sizeof path, "%s/%s.%s", lab->folder, name, ending);
    FILE *file = fopen(path, "w");
    if (!file) {
        perror(path);
        exit(2);
    }
    return file;
}

void close_file(FILE *file)
{
    if (ferror(file) || fclose(file) != 0) {
        perror("cannot write");
        exit(2);
    }
}

/* fprintf would take most of the program's time. */
static void write_reading(FILE *file, double cd, int decimals)
{
    static const double units_in_candela[] = {1, 10, 100, 1e3, 1e4, 1e5};
    char reversed[24];
    int count = 0;
    long rest = cd > 0 ? (long)(units_in_candela[decimals] * cd + 0.5) : 0;
    for (; rest > 0 || count < decimals + 2; rest /= 10) {
        if (count == decimals) {
            reversed[count++] = '.';
        }
        reversed[count++] = (char)('0' + rest % 10);
    }
    putc_unlocked(',', file);
    while (count > 0) {
        putc_unlocked(reversed[--count], file);
    }
}

void add_angles(Axis *axis, double first_deg, double step_deg, int count)
{
    for (int i = 0; i < count; i++) {
        axis->deg[axis->count++] = first_deg + i * step_deg;
    }
}

void write_scan(Lab *lab, const char *name, const Emitter *emitter, const Scan *scan)
{
    FILE *file = create_file(lab, name, "csv");
    fputs("V\\H", file);
    for (int column = 0; column < scan->h.count; column++) {
        fprintf(file, ",%.3f", scan->h.deg[column]);
    }
    for (int row = 0; row < scan->v.count; row++) {
        fprintf(file, "\n%.3f", scan->v.deg[row]);
        for (int column = 0; column < scan->h.count; column++) {
            double cd =
                emitter->peak_cd * emitter->shape(emitter, scan->h.deg[column], scan->v.deg[row]);
            write_reading(file, cd + (0.0015 * cd + scan->dark_noise_cd) * noise(lab),
                          scan->decimals);
        }
    }
    fputc('\n', file);
    close_file(file);
}

void measure(Lab *lab, const char *name, const Emitter *emitter, const Scan *scan)
{
    write_scan(lab, name, emitter, scan);
    fprintf(lab->modes, "%s,%.3g,%.3g", name, emitter->low_weight, emitter->high_weight);
    if (lab->has_imager) {
        fprintf(lab->modes, ",%.3g", emitter->low_weight);
    }
    fputc('\n', lab->modes);
}
