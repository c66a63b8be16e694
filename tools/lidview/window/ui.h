/* The state of the window, shared by its loop, its keys and its panel. */
#ifndef LID_UI_H
#define LID_UI_H

#include "tools/lidview/viewer/pedestrian_reading.h"
#include "tools/lidview/viewer/viewer.h"
#include "tools/lidview/window/context.h"
#include "tools/lidview/window/widgets.h"
#include "tools/plot/drawing/canvas.h"

/* What was drawn on a pane. Most of the overlay is clear, and need not be uploaded or blended. */
typedef struct Ink {
    PixelBox box;   /* holds all of it */
    bool is_opaque; /* it hides the whole pane's background */
} Ink;

/* An image that cairo draws on, and that the GPU blends over the window. */
typedef struct Pane {
    cairo_surface_t *surface;
    GLuint texture;
    Box box; /* in pixels */
    Ink ink;
} Pane;

typedef struct SourceMap {
    enum {
        MAP_OF_LEFT,
        MAP_OF_RIGHT,
        MAP_OF_BOTH /* shows the left lamp, and copies each change of its weights to the right */
    } lamps;
    double level_percent; /* the level that a click sets a source to */
    Window whole, shown;
} SourceMap;

static inline Side source_map_side(const SourceMap *map)
{
    return map->lamps == MAP_OF_RIGHT ? SIDE_RIGHT : SIDE_LEFT;
}

/* The last place in the picture that the pointer was over. */
typedef struct Probe {
    bool is_set;
    int x, y;
    Pick pick;
    PedestrianReading pedestrian;
} Probe;

/* What has been asked of the GPU, and what should be next. */
typedef struct LateReads {
    PickRequest pick;
    Probe asked; /* where that pick is */
    int pictures_since_pick;
    bool pick_is_due, lux_is_due, pins_are_due;
} LateReads;

typedef struct LoadedSetup LoadedSetup;

typedef struct Ui {
    Viewer *viewer;
    LoadedSetup *loaded;   /* owns the viewer, once a set-up has replaced the first */
    char last_setup[4096]; /* the path of the one that was last saved or loaded */
    SDL_Window *window;
    int width, height;
    Pane overlay, panel, map_pane, help; /* the overlay's box is the picture's */
    Pointer pointer;
    Probe probe;
    LateReads reads;
    Pace pace;
    SourceMap map;
    double scroll, panel_length;
    bool section_is_closed[8];
    bool shows_panel, shows_map, shows_help;
    bool controls_are_stale, overlay_is_stale;
    bool controls_are_behind; /* stale too, but by nothing that the user did */
    double controls_drawn_s;
    double turn_start_s; /* when the loop last came round */
    double next_file_check_s;
    bool is_paused, quits;
    double spare_time_s; /* elapsed time that is still less than one cycle */
    PacketCounts shown_counts;
    char message[1200];
    bool message_is_error;
    double message_until_s;
} Ui;

/* The steps of run_window. A turn draws what is due, and tells how long the loop may then sleep. */
void ui_open(Ui *ui, Viewer *viewer, SDL_Window *window);
bool ui_take_turn(Ui *ui, double *sleep_s, lid_error *error);
void ui_close(Ui *ui);

void late_reads_mark_due(Ui *ui, bool has_new_picture);
void late_reads_start(Ui *ui, Box picture);
void late_reads_take(Ui *ui); /* those that have arrived */
bool late_reads_are_under_way(const Ui *ui);

/* Shows a line for a few seconds. */
void ui_say(Ui *ui, const char *format, ...) LID_PRINTF(2);
void ui_show_error(Ui *ui, const lid_error *error);

/* "stem-1.ending", or the next number that no file has. */
void ui_unused_name(char *path, size_t size, const char *stem, const char *ending);

/* Returns a cleared surface to draw on. pane_end uploads it to the GPU. */
cairo_t *pane_begin(Pane *pane, Box box);
void pane_end(Pane *pane, cairo_t *cr);
void pane_show(const Pane *pane, Gl *gl, int window_height);
void pane_free(Pane *pane);

/* Stretches the texture over that place. Its first row is the top one, or else the bottom one. */
void window_show_texture(Gl *gl, GLuint texture, PixelBox place, bool starts_at_top);

void panel_start(Ui *ui);

/* From the window's pixels to the points that the controls are laid out in, and back. */
double ui_scale(const Ui *ui);
Box ui_points(const Ui *ui, Box pixels);
Box ui_pixels(const Ui *ui, Box points); /* whole ones */
Pointer ui_pointer(const Ui *ui);        /* in points */

/* These draw in points from the window's corner, and act on the pointer. */
void panel_draw(Ui *ui, cairo_t *cr);
void panel_draw_drive(Ui *ui, Widgets *widgets);
void readout_draw(Ui *ui, Widgets *widgets);
void source_map_draw(Ui *ui, cairo_t *cr);

/* The map's pictures of the imagers' frames: the width that they take of some room, and drawing
 * them, which gives the source under the pointer or -1. */
double frame_map_width(const Headlamp *lamp, Box room);
ptrdiff_t frame_map_draw(const Ui *ui, cairo_t *cr, Box room);

void ui_step_time(Ui *ui, int cycles); /* and pauses */
void ui_switch_adb(Ui *ui);
void ui_step_rules(Ui *ui, int step);
void ui_save_weights(Ui *ui);
void ui_toggle_pin(Ui *ui); /* under the pointer */
void ui_remove_pins(Ui *ui);

/* Loading replaces ui->viewer, which then has no picture until it is updated. On failure nothing
 * changes. */
void ui_save_setup(Ui *ui);
void ui_load_setup(Ui *ui, const char *path);
void ui_load_last_setup(Ui *ui);
void ui_follow_settings(Ui *ui); /* shows the panel and the map, and pauses, as they say */
void loaded_setup_free(LoadedSetup *loaded);

void events_handle(Ui *ui, const SDL_Event *event);
void events_check_files(Ui *ui);

/* What the panel and the source map leave of the window. */
Box ui_picture_box(const Ui *ui);

Box ui_map_box(const Ui *ui);

/* Draws the panel, the map and the help, which lets them see the pointer's latest event. */
void ui_draw_controls(Ui *ui);

void keys_press(Ui *ui, const SDL_KeyboardEvent *event);
void keys_draw_help(Ui *ui, cairo_t *cr);

/* The free camera. The first tells whether a key is moving it. */
bool fly_has_key(SDL_Scancode place);
bool fly_by_keys(Settings *settings, double elapsed_s);
void fly_by_drag(Settings *settings, int right_px, int down_px);
void fly_by_wheel(Settings *settings, int clicks);

#endif
