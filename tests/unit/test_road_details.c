/* What a road file may say of its surface, curves, objects and signs, against closed forms. */
#include "formats/opendrive/opendrive.h"
#include "tests/unit/support.h"
#include "world/roads/road.h"

#include <stdio.h>

#define WIDTH "<width sOffset='0' a='4' b='0' c='0' d='0'/>"
#define GEOMETRY(place, length, curve)                                                             \
    "<geometry " place " length='" length "'>" curve "</geometry>"
#define START "s='0' x='0' y='0' hdg='0'"
#define STRAIGHT GEOMETRY(START, "100", "<line/>")
#define BEND GEOMETRY(START, "100", "<arc curvature='0.02'/>")
#define BANKED "<lateralProfile><superelevation s='0' a='0.2' b='0' c='0' d='0'/></lateralProfile>"
#define OBJECT(attributes, inside) "<objects><object " attributes ">" inside "</object></objects>"
#define SIGNAL(attributes, inside) "<signals><signal " attributes ">" inside "</signal></signals>"
#define STRAIGHT_CUBIC(speed)                                                                      \
    "<paramPoly3 aU='0' bU='" speed "' cU='0' dU='0' aV='0' bV='0' cV='0' dV='0'/>"

/* Two lanes of 4 m, and on the right a level pavement of 4 m that is raised by 0.2 m. */
#define LANES                                                                                      \
    "<lanes><laneSection s='0'><left><lane id='1' type='driving'>" WIDTH "</lane></left><right>"   \
    "<lane id='-1' type='driving'>" WIDTH                                                          \
    "</lane><lane id='-2' type='sidewalk' level='true'>" WIDTH                                     \
    "<height sOffset='0' inner='0.2' outer='0.2'/></lane></right></laneSection></lanes>"

/* It runs north from (200, 0), 10 m up. */
#define OTHER_ROAD                                                                                 \
    "<road id='other' length='100'><planView>" GEOMETRY(                                           \
        "s='0' x='200' y='0' hdg='1.57079633'", "100",                                             \
        "<line/>") "</planView><elevationProfile><elevation s='0' a='10' b='0' c='0' "             \
                   "d='0'/></elevationProfile>" LANES "</road>"

static RoadNetwork network;
static LeftOutNote note;

static void free_network(void)
{
    network_free(&network);
}

TestSuite(road_details, .fini = free_network);

static bool parse(const char *prologue, const char *plan, const char *more, lid_error *error)
{
    char text[4096];
    snprintf(text, sizeof text,
             "%s<OpenDRIVE><road id='1' length='100'><planView>%s</planView>%s%s</road>%s"
             "</OpenDRIVE>",
             prologue, plan, LANES, more, OTHER_ROAD);
    free_network();
    return opendrive_parse(span_of(text), "x", &network, &note, error);
}

static const Roadway *road_with(const char *plan, const char *more)
{
    MUST(parse("", plan, more, &error));
    return network.roads.items;
}

static const RoadObject *objects_of(const char *plan, const char *more, size_t count)
{
    const Roadway *road = road_with(plan, more);
    cr_assert_eq(road->objects.count, count);
    return road->objects.items;
}

static void expect_at(Vec3d found, double x, double y, double z)
{
    cr_expect_lt(vec3d_distance(found, (Vec3d){x, y, z}), 1e-4, "(%f, %f, %f) is not (%f, %f, %f)",
                 found.x, found.y, found.z, x, y, z);
}

static void expect_refusal(const char *prologue, const char *plan, const char *cause)
{
    lid_error error = {0};
    cr_expect_not(parse(prologue, plan, "", &error));
    cr_expect(strstr(error.message, cause), "%s", error.message);
}

Test(road_details, a_level_lane_leaves_out_the_shape)
{
    const Roadway *road = road_with(
        STRAIGHT,
        "<lateralProfile><shape s='0' t='-10' a='-1' b='0.1' c='0' d='0'/></lateralProfile>");
    expect_at(road_point(road, 30, -3), 30, -3, -0.3);
    expect_at(road_point(road, 30, -7), 30, -7, -0.4 + 0.2);
}

Test(road_details, no_height_counts_from_a_raised_lane)
{
    const Roadway *road = road_with(
        STRAIGHT, "<objects><object type='pole' s='10' t='-5' zOffset='0.2'/>"
                  "<object type='wall' s='0' t='-5' zOffset='0.2'>"
                  "<repeat length='2' distance='0'/></object>"
                  "<object type='wall' s='0' t='0' height='1'><outline>"
                  "<cornerRoad s='1' t='-5' dz='0.2'/><cornerRoad s='3' t='-5' dz='0.2'/>"
                  "</outline></object></objects>" SIGNAL("s='20' t='-5' zOffset='2'", ""));
    expect_at(road->objects.items[0].axes.origin_m, 10, -5, 0.2);
    expect_at(road->objects.items[1].corners.items[1].foot_m, 2, -5, 0.2);
    expect_at(road->objects.items[2].corners.items[1].foot_m, 3, -5, 0.2);
    expect_at(road->signals.items[0].axes.origin_m, 20, -5, 2);
    cr_expect_float_eq(road->signals.items[0].above_road_m, 1.8, 1e-9);
}

Test(road_details, perp_to_road_overrules_pitch_and_roll_but_keeps_the_heading)
{
#define SQUARE "s='10' t='2' hdg='1.57079633' pitch='1' roll='0.5' perpToRoad='true'"
    const RoadObject *pole = objects_of(STRAIGHT, BANKED OBJECT(SQUARE, ""), 1);
    expect_at(pole->axes.up, 0, -sin(0.2), cos(0.2));
    expect_at(pole->axes.forward, 0, cos(0.2), sin(0.2));
    const RoadObject *wall =
        objects_of(STRAIGHT, BANKED OBJECT(SQUARE, "<repeat length='4' distance='0'/>"), 1);
    expect_at(wall->corners.items[2].up, 0, -sin(0.2), cos(0.2));
    expect_at(objects_of(STRAIGHT, BANKED OBJECT("s='10' t='2'", ""), 1)->axes.up, 0, 0, 1);
}

/* On the bend, t = -10 is a circle of 60 m round (0, 50), and s = 100 is 2 radians along it. */
Test(road_details, a_detached_repeat_follows_the_chord)
{
#define DETACHED(distance)                                                                         \
    OBJECT("type='pole' s='0' t='-10'",                                                            \
           "<repeat length='100' distance='" distance "' detachFromReferenceLine='true'/>")
    Vec3d chord_m = {60 * sin(2), 60 - 60 * cos(2), 0};
    const RoadObject *posts = objects_of(BEND, DETACHED("25"), 5);
    expect_at(posts[1].axes.origin_m, chord_m.x / 4, chord_m.y / 4 - 10, 0);
    expect_at(posts[1].axes.forward, cos(1), sin(1), 0);
    const RoadObject *rail = objects_of(BEND, DETACHED("0"), 1);
    expect_at(rail->corners.items[25].foot_m, chord_m.x / 2, chord_m.y / 2 - 10, 0);
}

Test(road_details, a_repeat_may_follow_a_cubic)
{
    const RoadObject *posts = objects_of(
        STRAIGHT, OBJECT("s='10' t='5'", "<repeat length='20' distance='10' tEnd='9' cT='0.01'/>"),
        3);
    expect_at(posts[1].axes.origin_m, 20, 6, 0);
}

Test(road_details, a_skeleton_takes_the_place_of_the_box)
{
    const RoadObject *tubes = objects_of(
        STRAIGHT,
        OBJECT("type='pole' s='30' t='6' hdg='1.57079633' width='9' height='6'",
               "<skeleton><polyline><vertexLocal u='1' v='0' z='0' radius='0.3'/>"
               "<vertexLocal u='1' v='0' z='6' radius='0.1'/></polyline><polyline>"
               "<vertexRoad s='30' t='7' dz='5'/><vertexRoad s='31' t='-2' dz='5'/></polyline>"
               "</skeleton>"),
        2);
    cr_assert(tubes[0].shape == SHAPE_TUBE && tubes[1].shape == SHAPE_TUBE);
    expect_at(tubes[0].corners.items[1].foot_m, 30, 7, 6);
    cr_expect_float_eq(tubes[0].corners.items[1].width_m, 0.2, 1e-9);
    expect_at(tubes[1].corners.items[1].foot_m, 31, -2, 5);
}

Test(road_details, a_gantry_with_no_skeleton_is_open_below)
{
    const RoadObject *frame = objects_of(
        STRAIGHT, OBJECT("type='gantry' s='30' t='0' length='1' width='10.4' height='6.2'", ""), 1);
    cr_assert(frame->shape == SHAPE_TUBE && frame->corners.count == 4);
    expect_at(frame->corners.items[0].foot_m, 30, -5, 0);
    expect_at(frame->corners.items[2].foot_m, 30, 5, 6);
    const RoadObject *cantilever =
        objects_of(STRAIGHT,
                   OBJECT("type='gantry' s='30' t='0' height='6.2'",
                          "<outline><cornerLocal u='0' v='-1'/><cornerLocal u='0' v='6'/>"
                          "<cornerLocal u='1' v='3'/></outline>"),
                   1);
    cr_assert(cantilever->shape == SHAPE_TUBE && cantilever->corners.count == 3);
    expect_at(cantilever->corners.items[0].foot_m, 30, 6, 0);
    expect_at(cantilever->corners.items[2].foot_m, 30, -1, 6);
}

Test(road_details, a_sign_placed_in_the_world_needs_no_s_and_stands_by_the_nearest_road)
{
    road_with(
        STRAIGHT,
        SIGNAL("", "<positionInertial x='194' y='40' z='12' hdg='0' pitch='0.3' roll='0.4'/>"));
    const Roadway *other = &network.roads.items[1];
    cr_assert_eq(other->signals.count, 1);
    const RoadSignal *sign = other->signals.items;
    expect_at(sign->axes.origin_m, 194, 40, 12);
    expect_at((Vec3d){sign->s_m, sign->t_m, sign->above_road_m}, 40, 6, 2);
    expect_at(sign->axes.forward, cos(0.3), 0, -sin(0.3));
    expect_at(sign->axes.left, sin(0.3) * sin(0.4), cos(0.4), cos(0.3) * sin(0.4));
}

Test(road_details, a_sign_may_stand_by_another_road)
{
    road_with(STRAIGHT,
              SIGNAL("orientation='+'", "<positionRoad roadId='other' s='40' t='6' zOffset='2'/>"));
    const Roadway *other = &network.roads.items[1];
    cr_assert_eq(other->signals.count, 1);
    expect_at(other->signals.items[0].axes.origin_m, 194, 40, 12);
    expect_at(other->signals.items[0].axes.forward, 0, -1, 0);
}

Test(road_details, a_curve_far_from_its_length_is_refused_and_a_nearer_one_is_doubted)
{
    expect_refusal("", GEOMETRY(START, "100", STRAIGHT_CUBIC("1")), "is 1 m long, far from its");
    expect_refusal("", GEOMETRY(START, "100", STRAIGHT_CUBIC("200")), "is 200 m long");
    road_with(GEOMETRY(START, "100", STRAIGHT_CUBIC("90")), "");
    cr_expect(strstr(note.text, "1 curve that is not as long as it says"), "%s", note.text);
    road_with(GEOMETRY(START, "100", STRAIGHT_CUBIC("99")), "");
    cr_expect_str_empty(note.text);
}

Test(road_details, pieces_that_do_not_meet_or_outrun_the_road_are_reported)
{
    road_with(GEOMETRY(START, "50", "<line/>")
                  GEOMETRY("s='50' x='53' y='0' hdg='0'", "60", "<line/>"),
              "");
    cr_expect_str_eq(note.text, "x: distances may be wrong, since it has 1 geometry that starts "
                                "away from the end of the one before (line 1); left out 1 "
                                "geometry's part beyond its road's length (line 1)");
}

Test(road_details, an_include_is_reported_at_any_depth)
{
    road_with(STRAIGHT "\n<include file='a'/>",
              OBJECT("s='0' t='9'", "<include file='b'/><userData><include/></userData>"));
    cr_expect_str_eq(note.text, "x: left out 2 included files (from line 2)");
}

Test(road_details, a_licence_may_come_before_the_declaration_and_lines_keep_their_numbers)
{
    const char *prologue = "\n<!-- a licence\r\n-------- -->\n\uFEFF<?xml version='1.0'?>\n";
    MUST(parse(prologue, STRAIGHT, "", &error));
    expect_refusal(prologue, "", "x:5: road 1 has no <planView>");
}
