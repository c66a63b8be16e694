/* The panel's sections on driving, time and glare. */
#include "base/maths.h"
#include "simulation/glare.h"
#include "tools/lidview/window/ui.h"
#include "tools/plot/drawing/chart.h"

void ui_step_time(Ui *ui, int cycles)
{
    ui->is_paused = true;
    ui->viewer->cycle = MAX(ui->viewer->cycle + cycles, 0);
}

void ui_switch_adb(Ui *ui)
{
    lid_error error;
    if (!viewer_set_adb(ui->viewer, !ui->viewer->settings->control.rig.adb, &error)) {
        ui_say(ui, "%s", error.message);
    }
}

/* Of the weights that are played, or else of our route or log; 0 if nothing has an end. */
static double run_length_s(const Viewer *viewer)
{
    double length_s = feed_length_s(&viewer->feed);
    double end_s = viewer->state.world ? world_end_s(viewer->state.world) : INFINITY;
    return length_s > 0 || isinf(end_s) ? length_s : end_s;
}

static void draw_time(Ui *ui, Widgets *widgets)
{
    Viewer *viewer = ui->viewer;
    double time_s = (double)viewer->cycle * CYCLE_S;
    bool has_end = run_length_s(viewer) > 0;
    double length_s = has_end ? run_length_s(viewer) : 10 * floor(time_s / 10) + 10;
    if (widgets_slider(widgets, (Slider){"Time", " s", 0, length_s, CYCLE_S}, &time_s)) {
        double last_s = has_end ? length_s : length_s - CYCLE_S;
        ui_step_time(ui, (int)(lround(fmin(time_s, last_s) / CYCLE_S) - viewer->cycle));
    }
    Box row = widgets_row(widgets, "", 0);
    widgets_toggle(widgets, box_column(row, 0, 2), "pause", &ui->is_paused);
    if (widgets_button(widgets, box_column(row, 1, 2), "from the start", false)) {
        viewer->cycle = 0;
    }
}

static double limit_or_last(double distance_m, bool is_oncoming)
{
    return glare_limit_lx(CLAMP(distance_m, GLARE_NEAREST_M, GLARE_FARTHEST_M), is_oncoming);
}

static void draw_glare_plot(const Control *control, Widgets *widgets)
{
    cairo_t *cr = widgets->cr;
    Box row = widgets_row(widgets, NULL, 104);
    Chart chart = {
        cr, {row.x + 44, row.y, row.width - 44, row.height - 16}, {0, 250}, {0.01, 100}, true};
    TextStyle style = {10, FAINT_TEXT.colour, ALIGN_RIGHT};
    canvas_fill(cr, chart.box, COLOUR_BLACK, 0.5);
    for (int power = -1; power <= 1; power++) {
        double y = round(chart_y(&chart, pow(10, power)));
        canvas_fill(cr, (Box){chart.box.x, y, chart.box.width, 1}, CONTROL_COLOUR, 1);
        canvas_text(cr, chart.box.x - 4, y, style, "%g lx", pow(10, power));
    }
    style.align = ALIGN_MIDDLE;
    for (int distance_m = 0; distance_m <= 200; distance_m += 50) {
        canvas_text(cr, chart_x(&chart, distance_m), row.y + row.height - 6, style, "%d m",
                    distance_m);
    }
    bool is_oncoming =
        control->stepper.glare.worst.is_oncoming || isnan(control->stepper.glare.worst.distance_m);
    for (int distance_m = (int)GLARE_NEAREST_M; distance_m <= GLARE_FARTHEST_M; distance_m++) {
        if (!isnan(limit_or_last(distance_m, is_oncoming))) {
            cairo_line_to(cr, chart_x(&chart, distance_m),
                          chart_y(&chart, limit_or_last(distance_m, is_oncoming)));
        }
    }
    canvas_colour(cr, COLOUR_WHITE, 0.8);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
    canvas_text(cr, chart_x(&chart, 200), chart.box.y + 9, style, "FMVSS 108 limit");
    for (size_t i = 0; i < MIN(control->history_count, (size_t)GLARE_HISTORY); i++) {
        GlareReading reading = control->history[i];
        if (reading.is_oncoming == is_oncoming && reading.distance_m <= chart.x.to) {
            bool is_over = reading.lx > reading.limit_lx;
            Box dot = {chart_x(&chart, reading.distance_m) - 1,
                       chart_y(&chart, CLAMP(reading.lx, 0.011, 95)) - 1, 2, 2};
            canvas_fill(cr, dot, is_over ? WARNING_COLOUR : (Colour){0.4, 0.9, 0.55}, 1);
        }
    }
}

/* A road file has its own curves, and a log its own speed and traffic. */
static void draw_drive_choices(Settings *settings, Widgets *widgets)
{
    Drive *drive = &settings->scene.drive;
    if (!settings->driving.log_path) {
        widgets_slider(widgets, (Slider){"Speed", " m/s", 0, 50, 1}, &drive->speed_m_s);
    }
    if (!settings->driving.road_path) {
        widgets_choice(widgets, "Road", CURVE_NAMES, (int *)&drive->curve);
    }
    if (drive->curve != CURVE_NONE) {
        widgets_slider(widgets, (Slider){"Radius", " m", 50, 1000, 10}, &drive->radius_m);
    }
    widgets_slider(widgets, (Slider){"Pitching", "°", 0, 1, 0.05}, &drive->pitch_deg);
    if (!settings->driving.log_path) {
        widgets_choice(widgets, NULL, TRAFFIC_NAMES, (int *)&drive->traffic);
    }
}

void panel_draw_drive(Ui *ui, Widgets *widgets)
{
    Viewer *viewer = ui->viewer;
    draw_time(ui, widgets);
    if (viewer->settings->track.number > 0) {
        widgets_fact(widgets, "Track run", "%d", viewer->settings->track.number);
    } else {
        draw_drive_choices(viewer->settings, widgets);
    }
    bool adb = viewer->settings->control.rig.adb;
    if (widgets_button(widgets, widgets_row(widgets, NULL, 0), "glare-free high beam", adb)) {
        ui_switch_adb(ui);
    }
    if (settings_have_traffic(viewer->settings)) {
        const Glare *both = &viewer->control.stepper.glare;
        GlareReading glare = isnan(both->worst.lx) ? both->nearest : both->worst;
        draw_glare_plot(&viewer->control, widgets);
        widgets_fact(widgets, "We give", isnan(glare.lx) ? "–" : "%s lx at %.0f m",
                     figure_of(glare.lx).text, glare.distance_m);
    }
    Dazzle dazzle = viewer_dazzle(viewer);
    if (dazzle.veil_cd_m2 > 0) {
        widgets_fact(widgets, "We get", "veil %s cd/m², de Boer %.1f",
                     figure_of(dazzle.veil_cd_m2).text, dazzle_de_boer(dazzle));
    } else if (settings_have_traffic(viewer->settings)) {
        /* The row stays, or the controls below it would jump with each car that passes. */
        widgets_fact(widgets, "We get", "–");
    }
}
