/* The column of controls. Each section is one function, and one row in the table at the end. */
#include "base/maths.h"
#include "formats/rules/rules_read.h"
#include "tools/lidview/viewer/eye.h"
#include "tools/lidview/window/ui.h"

#define MARGIN 12.0

static void draw_modes(Ui *ui, Widgets *widgets)
{
    enum {
        MODES_PER_ROW = 3,
        MOST_SHOWN = 24
    };
    const LabBeam *chosen = ui->viewer->lamps[SIDE_LEFT]->chosen;
    const Lamp *lamp = chosen->lamp;
    Box row = {0};
    for (size_t i = 0; i <= lamp->modes.count && i < MOST_SHOWN; i++) {
        row = i % MODES_PER_ROW ? row : widgets_row(widgets, i == 0 ? "Mode" : "", 0);
        const char *name = i < lamp->modes.count ? lamp->modes.items[i].name : MODE_ALL;
        bool is_on = chosen->mode == i && chosen->kind == BEAM_OF_MODE;
        if (widgets_button(widgets, box_column(row, (int)(i % MODES_PER_ROW), MODES_PER_ROW), name,
                           is_on)) {
            viewer_set_mode(ui->viewer, i);
        }
    }
}

static void draw_beam_section(Ui *ui, Widgets *widgets)
{
    SceneSettings *scene = &ui->viewer->settings->scene;
    draw_modes(ui, widgets);
    Box row = widgets_row(widgets, "Lamps", 0);
    for (Side side = 0; side < SIDE_COUNT; side++) {
        scene->mounting.lamp_off[side] ^=
            widgets_button(widgets, box_column(row, (int)side, SIDE_COUNT),
                           side == SIDE_LEFT ? "left" : "right", !scene->mounting.lamp_off[side]);
    }
    widgets_slider(widgets, (Slider){"Aim", "° right", -5, 5, 0.05}, &scene->mounting.aim_h_deg);
    widgets_slider(widgets, (Slider){"Levelling", "° up", -3, 3, 0.05}, &scene->mounting.aim_v_deg);
    widgets_slider(widgets, (Slider){"Height", " m", 0.3, 1.5, 0.01}, &scene->mounting.height_m);
}

void ui_step_rules(Ui *ui, int step)
{
    Settings *settings = ui->viewer->settings;
    const char **name = &settings->rule_options.name;
    int count = 0;
    int now = -1;
    for (; rule_files[count].name; count++) {
        now = *name && strcmp(*name, rule_files[count].name) == 0 ? count : now;
    }
    /* The NULL at the end of the table stands for the choice "no rules". */
    *name = rule_files[((now < 0 ? count : now) + step + count + 1) % (count + 1)].name;
    lid_error error;
    if (!*name) {
        settings->rules.test_count = 0;
    } else if (!rule_options_read(&settings->rule_options, &settings->rules, &error)) {
        settings->rules.test_count = 0;
        ui_show_error(ui, &error);
    } else if (scene_has_road_ahead(&settings->scene)) {
        ui_say(ui, "%s: its tests show on the wall, and C goes there", settings->rules.title);
    }
    ui->overlay_is_stale = true;
}

static void draw_eye_lock(const Viewer *viewer, Widgets *widgets)
{
    bool is_fixed = viewer->settings->eye == EYE_IS_FIXED;
    char text[48] = "adapts; click to lock";
    if (is_fixed) {
        snprintf(text, sizeof text, "locked at %.2f stops", eye_exposure_stops(viewer));
    }
    if (widgets_button(widgets, widgets_row(widgets, "Eye", 0), text, is_fixed)) {
        settings_toggle_eye_lock(viewer->settings);
    }
}

static void draw_picture_section(Ui *ui, Widgets *widgets)
{
    Settings *settings = ui->viewer->settings;
    bool moves_camera = widgets_choice(widgets, "Scene", SCENE_NAMES, (int *)&settings->scene.kind);
    moves_camera |= widgets_choice(widgets, "View", VIEW_NAMES, (int *)&settings->view);
    settings->camera_is_free &= !moves_camera;
    widgets_choice(widgets, "Display", DISPLAY_NAMES, (int *)&settings->display);
    widgets_slider(widgets, (Slider){"Exposure", " stops", -8, 8, 0.5}, &settings->exposure_ev);
    draw_eye_lock(ui->viewer, widgets);
    Box row = widgets_row(widgets, "Show", 0);
    ui->overlay_is_stale |=
        widgets_toggle(widgets, box_column(row, 0, 4), "isolux", &settings->shows_isolux);
    if (widgets_button(widgets, box_column(row, 1, 4), "grid", !settings->hides_grid)) {
        settings->hides_grid = !settings->hides_grid;
        ui->overlay_is_stale = true;
    }
    widgets_toggle(widgets, box_column(row, 2, 4), "sources", &ui->shows_map);
    settings->scene.is_bare ^=
        widgets_button(widgets, box_column(row, 3, 4), "things", !settings->scene.is_bare);
    if (settings->scene.kind == SCENE_WALL) {
        widgets_slider(widgets, (Slider){"Wall at", " m", 3, 30, 0.5},
                       &settings->scene.wall_distance_m);
    }
    if (!scene_has_road_ahead(&settings->scene)) {
        const char *name = settings->rule_options.name;
        if (widgets_button(widgets, widgets_row(widgets, "Rules", 0), name ? name : "none",
                           name != NULL)) {
            ui_step_rules(ui, 1);
        }
    }
}

static void draw_effects_section(Ui *ui, Widgets *widgets)
{
    Settings *settings = ui->viewer->settings;
    Weather *weather = &settings->scene.weather;
    widgets_slider(widgets, (Slider){"Wet", "", 0, 1, 0.05}, &weather->wet);
    widgets_slider(widgets, (Slider){"Mud", "", 0, 1, 0.05}, &weather->mud);
    if (widgets_button(widgets, widgets_row(widgets, "Air", 0), "fog", weather->visibility_m > 0)) {
        weather->visibility_m = weather->visibility_m > 0 ? 0 : 150;
    }
    if (weather->visibility_m > 0) {
        widgets_slider(widgets, (Slider){"Visibility", " m", 20, 1000, 10}, &weather->visibility_m);
    }
    widgets_choice(widgets, "Glare", GLARE_NAMES, (int *)&settings->glare);
    widgets_choice(widgets, "Bounce", BOUNCE_NAMES, (int *)&settings->bounce.kind);
    double samples = settings->bounce.samples;
    if (settings->bounce.kind == BOUNCE_RSM &&
        widgets_slider(widgets, (Slider){"Samples", "", 20, 1000, 20}, &samples)) {
        settings->bounce.samples = (int)samples;
    }
    Box row = widgets_row(widgets, "", 0);
    int count = settings->street_lamp ? 3 : 2;
    widgets_toggle(widgets, box_column(row, 0, count), "dazzle", &settings->dazzle);
    ui->overlay_is_stale |=
        widgets_toggle(widgets, box_column(row, 1, count), "solid", &settings->shows_solid);
    if (settings->street_lamp) {
        widgets_toggle(widgets, box_column(row, 2, count), "street",
                       &settings->scene.street.are_on);
    }
    if (settings->scene.kind == SCENE_TUNNEL || settings->scene.kind == SCENE_SPHERE) {
        widgets_slider(widgets, (Slider){"Albedo", "", 0, 1, 0.05}, &settings->scene.albedo);
    }
}

typedef struct Section {
    const char *title;
    void (*draw)(Ui *ui, Widgets *widgets);
} Section;

static const Section sections[] = {
    {"Beam", draw_beam_section},
    {"Picture", draw_picture_section},
    {"Under the pointer", readout_draw},
    {"Driving", panel_draw_drive},
    {"Weather and light", draw_effects_section},
};

/* With traffic, the plot of glare needs the room. */
void panel_start(Ui *ui)
{
    bool has_traffic = settings_have_traffic(ui->viewer->settings);
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        ui->section_is_closed[i] = has_traffic && sections[i].draw == draw_picture_section;
    }
}

void panel_draw(Ui *ui, cairo_t *cr)
{
    Box box = ui_points(ui, ui->panel.box);
    Pointer pointer = ui_pointer(ui);
    if (box_holds(box, pointer.x, pointer.y)) {
        ui->scroll -= 40 * pointer.wheel;
    }
    ui->scroll = fmax(fmin(ui->scroll, ui->panel_length - box.height), 0);
    canvas_fill(cr, box, PANEL_COLOUR, 1);
    Widgets widgets = {cr, &pointer, MARGIN, MARGIN - ui->scroll, box.width - 2 * MARGIN};

    const Lamp *lamp = ui->viewer->lamps[SIDE_LEFT]->chosen->lamp;
    Box row = widgets_row(&widgets, NULL, 0);
    canvas_text(cr, row.x, row.y + row.height / 2,
                (TextStyle){14, COLOUR_WHITE, .bold = true, .widest = row.width - 142}, "%s",
                lamp->name);
    if (widgets_button(&widgets, (Box){row.x + row.width - 136, row.y, 84, row.height},
                       "save set-up", false)) {
        ui_save_setup(ui);
    }
    ui->overlay_is_stale |= widgets_toggle(
        &widgets, (Box){row.x + row.width - 48, row.y, 48, row.height}, "keys", &ui->shows_help);
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        if (widgets_heading(&widgets, sections[i].title, &ui->section_is_closed[i])) {
            sections[i].draw(ui, &widgets);
        }
    }
    ui->panel_length = widgets.y + ui->scroll + MARGIN;
    if (ui->panel_length > box.height) {
        double scale = box.height / ui->panel_length;
        canvas_fill_rounded(cr, (Box){box.width - 6, scale * ui->scroll, 4, scale * box.height},
                            FAINT_TEXT.colour, 0.6);
    }
}
