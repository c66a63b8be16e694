/* The panel's section on what lies under the pointer. */
#include "tools/lidview/viewer/car_axes.h"
#include "tools/lidview/window/ui.h"

enum {
    MOST_GIVERS = 3
};

static void draw_givers(Widgets *widgets, const Headlamp *headlamp, Beam *beam, Angles at)
{
    const Lamp *lamp = headlamp->chosen->lamp;
    double sum_cd = beam_candela(beam, at);
    float *cd = headlamp->sources_cd;
    beam_split_by_source(beam, at, cd);
    Buffer text = {0};
    for (int rank = 0; rank < MOST_GIVERS; rank++) {
        size_t most = 0;
        for (size_t i = 1; i < lamp->sources.count; i++) {
            most = cd[i] > cd[most] ? i : most;
        }
        if (cd[most] > 0.005 * sum_cd && sum_cd > 0) {
            buffer_printf(&text, "%s%s %.0f%%", rank ? ", " : "", lamp->sources.items[most].name,
                          100 * cd[most] / sum_cd);
        }
        cd[most] = 0;
    }
    if (lamp->sources.count > 1) {
        Box row = widgets_row(widgets, NULL, FACT_HEIGHT);
        canvas_text(widgets->cr, row.x + row.width, row.y + row.height / 2,
                    (TextStyle){11, ACCENT_COLOUR, ALIGN_RIGHT, .widest = row.width}, "%s",
                    buffer_text(&text));
    }
    buffer_free(&text);
}

/* It takes the place of the lamps' rows. */
static void draw_pedestrian(Widgets *widgets, const PedestrianReading *reading)
{
    if (reading->obstacle) {
        widgets_fact(widgets, "Visibility", "no estimate:");
        widgets_fact(widgets, "", "%s", reading->obstacle);
        return;
    }
    double contrast = stimulus_contrast(reading->stimulus);
    widgets_fact(widgets, "Contrast",
                 isnan(contrast) ? "none: the road is unlit" : "%+.2f, legs against road",
                 contrast);
    widgets_fact(widgets, "Visibility", "level %.1f, an estimate", reading->level);
}

static void draw_probe(Ui *ui, Widgets *widgets)
{
    const Viewer *half = viewer_at_row(ui->viewer, ui->probe.y);
    Pick pick = ui->probe.pick;
    vec3s between_m = glms_vec3_center(scene_lamp_pose(&half->scene, SIDE_LEFT).origin_m,
                                       scene_lamp_pose(&half->scene, SIDE_RIGHT).origin_m);
    widgets_fact(widgets, "Light", "%s lx,  %s cd/m²", figure_of(pick.lux).text,
                 figure_of(pick.luminance_cd_m2).text);
    widgets_fact(widgets, "Distance", "%.1f m from the lamps",
                 glms_vec3_distance(pick.surface.position_m, between_m));
    if (ui->probe.pedestrian.is_pedestrian) {
        draw_pedestrian(widgets, &ui->probe.pedestrian);
        return;
    }
    for (size_t i = 0; i < half->scene.light_count && (Side)half->scene.lights[i].beam < SIDE_COUNT;
         i++) {
        Side side = (Side)half->scene.lights[i].beam;
        Beam *beam = half->shot.beams[side];
        if (!beam) { /* a lamp that has just been loaded again */
            continue;
        }
        Angles at = angles_from(&half->scene.lights[i].pose, pick.surface.position_m);
        widgets_fact(widgets, side == SIDE_LEFT ? "Left" : "Right", "%s cd at H %.2f°, V %.2f°",
                     figure_of(beam_candela(beam, at)).text, at.h_deg, at.v_deg);
        draw_givers(widgets, half->lamps[side], beam, at);
    }
}

/* The section has a fixed height, so that the controls below it do not move. */
void readout_draw(Ui *ui, Widgets *widgets)
{
    bool has_givers = headlamp_source_count(ui->viewer->lamps[SIDE_LEFT]) > 1;
    double bottom = widgets->y + FACT_PITCH * (4 + (has_givers ? SIDE_COUNT : 0));
    if (ui->probe.is_set && !ui->probe.pick.surface.is_sky) {
        draw_probe(ui, widgets);
    } else {
        widgets_fact(widgets, NULL, "Point at something lit.");
    }
    widgets->y = fmax(widgets->y, bottom);
}
