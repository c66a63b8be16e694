#include "tools/common/console.h"
#include "tools/lidview/run.h"
#include "tools/lidview/window/ui_scale.h"

static bool run(Settings *settings, lid_error *error)
{
    bool in_window = settings_want_window(settings);
    ui_scale_follow_picture(settings);
    Context context = {0};
    bool ok = in_window ? context_open_window(&context, settings, error)
                        : context_open_hidden(&context, error);
    if (ok) {
        Viewer viewer;
        ok = viewer_open(&viewer, settings, error) &&
             (in_window ? run_window(&viewer, &context, error) : run_batch(&viewer, error));
        viewer_close(&viewer);
    }
    context_close(&context);
    return ok;
}

int main(int argc, char **argv)
{
    console_start("lidview");
    Settings settings;
    lid_error error = {0};
    bool ok = settings_parse(&settings, argc, argv, &error) && run(&settings, &error);
    if (!ok) {
        command_line_blame_setup(settings.line, &error);
    }
    settings_free(&settings);
    return console_finish(ok ? EXIT_DONE : EXIT_BAD_INPUT, &error);
}
