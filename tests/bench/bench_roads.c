/* Times the opening of a road file: reading it, finding our way, fitting the land, and building
 * the meshes of the first frame. */
#include "formats/base/file.h"
#include "formats/opendrive/opendrive.h"
#include "scene/builders/build.h"
#include "tests/bench/timing.h"

#include <expat.h>
#include <malloc.h>

typedef struct Bench {
    const char *file;
    double held_mb;
} Bench;

static void check(bool succeeded, const lid_error *error)
{
    if (!succeeded) {
        fprintf(stderr, "bench: %s\n", error->message);
        exit(2);
    }
}

static double heap_mb(void)
{
    struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd) / 1e6;
}

static void run_expat(void *context)
{
    const Bench *bench = context;
    Buffer text = {0};
    lid_error error = {.message = "expat cannot parse the file"};
    XML_Parser parser = must(XML_ParserCreate(NULL));
    check(file_read(bench->file, &text, &error) &&
              XML_Parse(parser, text.items, (int)text.count, XML_TRUE) == XML_STATUS_OK,
          &error);
    XML_ParserFree(parser);
    buffer_free(&text);
}

static void run_ours(void *context)
{
    Bench *bench = context;
    double before_mb = heap_mb();
    RoadNetwork network;
    LeftOutNote note;
    lid_error error = {0};
    check(opendrive_read(bench->file, &network, &note, &error), &error);
    SceneSettings settings = scene_defaults();
    World *world = world_create(&(WorldPlan){.network = &network}, &settings.drive, &error);
    check(world, &error);
    WorldState state;
    world_at(world, 0, &state);
    Scene scene = {0};
    check(scene_build(&scene, &settings, &state, &error), &error);
    bench->held_mb = heap_mb() - before_mb;
    scene_free(&scene);
    world_destroy(world);
    network_free(&network);
}

int main(int argc, char **argv)
{
    Bench bench = {argc > 1 ? argv[1] : "samples/country_road.xodr"};
    printf("{\"expat\": %f", median_ms(run_expat, &bench, 9));
    printf(", \"open\": %f", median_ms(run_ours, &bench, 5));
    printf(", \"open_mb\": %f}\n", bench.held_mb);
    return 0;
}
