#include "tools/lidpack/beams.h"

#include "formats/lamp/lamp_sum.h"

#include <stdio.h>

static void write_title(Beams *beams, const CommandLine *line)
{
    const ChosenBeam *first = &beams->chosen[0];
    const ChosenBeam *last = &beams->chosen[beams->count - 1];
    const char *names[2] = {first->lamp.name, beams->count > 1 ? last->lamp.name : ""};
    bool same_names = beams->count > 1 && strcmp(names[0], names[1]) == 0;
    for (size_t i = 0; same_names && i < 2; i++) {
        names[i] = path_name(line->operands[i]).start;
    }
    const ChosenBeam *labelled = first->lamp.sources.count > 1 ? first : last;
    bool has_choice = labelled->lamp.sources.count > 1;
    snprintf(beams->title, sizeof beams->title, "%.100s%s%.100s%s%s", names[0],
             beams->count > 1 ? " and " : "", names[1], has_choice ? ", " : "",
             has_choice ? labelled->label : "");
}

bool beams_open(Beams *beams, const CommandLine *line, const LampOptions *options, lid_error *error)
{
    beams->count = line->operand_count > 1 ? 2 : 1;
    LampOptions shared = *options;
    shared.has_partner = beams->count > 1;
    for (size_t i = 0; i < beams->count; i++) {
        ChosenBeam *chosen = &beams->chosen[i];
        if (!chosen_beam_open(chosen, line->operands[i], &shared, error)) {
            return false;
        }
        chosen_beam_follow(chosen, &beams->chosen[0]);
        if (!lamp_beam(&chosen->lamp, chosen->weights, &beams->tables[i], error)) {
            return false;
        }
    }
    write_title(beams, line);
    const ChosenBeam *both[] = {&beams->chosen[0], &beams->chosen[1]};
    return chosen_beams_have_mode(both, beams->count, options->mode, line->operands[0], error);
}

void beams_free(Beams *beams)
{
    for (size_t i = 0; i < COUNT_OF(beams->chosen); i++) {
        chosen_beam_free(&beams->chosen[i]);
        distribution_free(&beams->tables[i]);
    }
}

LampPair beams_pair(const Beams *beams, Pair mount)
{
    return (LampPair){&beams->tables[0], &beams->tables[beams->count - 1], mount.first,
                      mount.second};
}

bool beams_protect_inputs(const Beams *beams, const char *path, lid_error *error)
{
    return lamp_protect_inputs(&beams->chosen[0].lamp, path, error) &&
           lamp_protect_inputs(&beams->chosen[1].lamp, path, error);
}

bool beams_write_plot(const Beams *beams, bool (*draw)(cairo_t *, Box, const Plot *),
                      const Plot *plot, const char *path, lid_error *error)
{
    Page page = {0};
    bool ok = beams_protect_inputs(beams, path, error) &&
              page_begin(&page, path, PLOT_WIDTH, PLOT_HEIGHT, error) &&
              (draw(page.cr, (Box){0, 0, PLOT_WIDTH, PLOT_HEIGHT}, plot) || lid_fail_memory(error));
    return page_finish(&page, ok, error);
}
