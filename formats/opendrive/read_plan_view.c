/* The reference line: <planView> and its five kinds of <geometry>. */
#include "formats/opendrive/reader.h"

#define MAX_CURVATURE_PER_M 1e9
#define MAX_SPIRAL_TURN_RAD 200.0

/* Real files agree on their lengths to a millimetre. Past this, a piece of the road is missing. */
#define WIDEST_GAP_M 1.0

/* A curve's true length may differ from its `length` by so much before we warn, or refuse. The
 * shares are our own choice: a writer that gives the chord of a right-angled bend is 11 % off. */
#define DOUBTFUL_LENGTH_SHARE 0.02
#define DOUBTFUL_MISS_M 0.25
#define WRONG_LENGTH_SHARE 0.25

static bool check_turn(Reader *reader, const XmlElement *element, const PlanCurve *curve,
                       double limit_rad)
{
    double sharpest = fmax(fabs(curve->curvature_per_m), fabs(curve->end_curvature_per_m));
    return sharpest * curve->length_m <= limit_rad ||
           reader_fail_limit(reader, element, "<%s> winds past the limit of %g radians",
                             element->name, limit_rad);
}

static bool read_line(Reader *reader, const XmlElement *element, PlanCurve *curve)
{
    (void)reader;
    (void)element;
    curve->kind = PLAN_ARC;
    return true;
}

static bool read_arc(Reader *reader, const XmlElement *element, PlanCurve *curve)
{
    curve->kind = PLAN_ARC;
    return read_number(reader, element, "curvature", MAX_CURVATURE_PER_M,
                       &curve->curvature_per_m) &&
           check_turn(reader, element, curve, MAX_ANGLE_RAD);
}

static bool read_spiral(Reader *reader, const XmlElement *element, PlanCurve *curve)
{
    curve->kind = PLAN_SPIRAL;
    return read_number(reader, element, "curvStart", MAX_CURVATURE_PER_M,
                       &curve->curvature_per_m) &&
           read_number(reader, element, "curvEnd", MAX_CURVATURE_PER_M,
                       &curve->end_curvature_per_m) &&
           check_turn(reader, element, curve, MAX_SPIRAL_TURN_RAD);
}

static bool read_poly3(Reader *reader, const XmlElement *element, PlanCurve *curve)
{
    static const char *const names[] = {"a", "b", "c", "d"};
    curve->kind = PLAN_CUBIC;
    curve->u = (Cubic){.b = 1};
    Record range = {element, 0, curve->length_m};
    return read_named_cubic(reader, &range, names, MAX_COORDINATE_M, &curve->v);
}

static bool read_param_poly3(Reader *reader, const XmlElement *element, PlanCurve *curve)
{
    static const char *const u_names[] = {"aU", "bU", "cU", "dU"};
    static const char *const v_names[] = {"aV", "bV", "cV", "dV"};
    Span kind = attribute_text(element, "pRange");
    if (kind.size > 0 && !span_is_one_of(kind, "arclength normalized")) {
        return reader_fail(reader, element, "pRange is arcLength or normalized, not \"%.*s\"",
                           SPAN_QUOTE(kind));
    }
    curve->kind = PLAN_CUBIC;
    curve->end_parameter = span_is(kind, "arclength") ? curve->length_m : 1;
    Record range = {element, 0, curve->end_parameter};
    /* The two coordinates are near the geometry's own x and y, or else the range is wrong. */
    double limit_m = MAX_SIZE_M + 2 * curve->length_m;
    return read_named_cubic(reader, &range, u_names, limit_m, &curve->u) &&
           read_named_cubic(reader, &range, v_names, limit_m, &curve->v);
}

static const struct {
    const char *name;
    bool (*read)(Reader *reader, const XmlElement *element, PlanCurve *curve);
} kinds[] = {{"line", read_line},
             {"arc", read_arc},
             {"spiral", read_spiral},
             {"poly3", read_poly3},
             {"paramPoly3", read_param_poly3}};

static bool read_kind(Reader *reader, const XmlElement *geometry, PlanCurve *curve)
{
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        const XmlElement *element = xml_child(geometry, kinds[i].name);
        if (element) {
            return kinds[i].read(reader, element, curve);
        }
    }
    return reader_fail(reader, geometry,
                       "<geometry> holds no <line>, <arc>, <spiral>, <poly3> or <paramPoly3>");
}

static bool fail_with_gap(Reader *reader, const XmlElement *element, double from_m, double to_m)
{
    return reader_fail(reader, element, "road %.60s has no <geometry> from s = %g to %g",
                       reader->road->id, from_m, to_m);
}

/* Only a <paramPoly3> has a length of its own. Every s on it is stretched to fit. */
static bool check_length(Reader *reader, const XmlElement *geometry, const PlanCurve *curve)
{
    double true_m = curve->stretch * curve->length_m;
    double miss_m = fabs(true_m - curve->length_m);
    if (miss_m > fmax(WRONG_LENGTH_SHARE * curve->length_m, WIDEST_GAP_M)) {
        return reader_fail(reader, geometry,
                           "this <paramPoly3> is %.4g m long, far from its length of %.4g m; check "
                           "its pRange, by which p ends at %.4g",
                           true_m, curve->length_m, curve->end_parameter);
    }
    if (miss_m > fmax(DOUBTFUL_LENGTH_SHARE * curve->length_m, DOUBTFUL_MISS_M)) {
        leave_out(&reader->left_out, DOUBT_CURVE_LENGTH, geometry);
    }
    return true;
}

static double jump_between_m(const PlanCurve *before, const PlanCurve *after)
{
    PlanPoint end = plan_curve_at(before, after->s_m);
    PlanPoint start = plan_curve_at(after, after->s_m);
    return hypot(start.x_m - end.x_m, start.y_m - end.y_m);
}

static bool add_curve(Reader *reader, const XmlElement *geometry, PlanCurve written)
{
    Roadway *road = reader->road;
    if (!READER_PUSH(reader, road->curves, written)) {
        return false;
    }
    PlanCurve *curve = &road->curves.items[road->curves.count - 1];
    if (!plan_curve_finish(curve)) {
        return lid_fail_memory(reader->error);
    }
    if (road->curves.count > 1 && jump_between_m(curve - 1, curve) > DOUBTFUL_MISS_M) {
        leave_out(&reader->left_out, DOUBT_JUMP, geometry);
    }
    if (curve->s_m + curve->length_m > road->length_m + WIDEST_GAP_M) {
        leave_out(&reader->left_out, OMIT_GEOMETRY_PAST_END, geometry);
    }
    return check_length(reader, geometry, curve);
}

static bool read_geometry(Reader *reader, const Record *record, void *context)
{
    (void)context;
    const XmlElement *element = record->element;
    Roadway *road = reader->road;
    PlanCurve curve = {.s_m = record->start_m};
    if (!read_number(reader, element, "x", MAX_COORDINATE_M, &curve.x_m) ||
        !read_number(reader, element, "y", MAX_COORDINATE_M, &curve.y_m) ||
        !read_number(reader, element, "hdg", MAX_ANGLE_RAD, &curve.heading_rad) ||
        !read_length(reader, element, &curve.length_m) || !read_kind(reader, element, &curve)) {
        return false;
    }
    if (road->curves.count == 0 && curve.s_m > WIDEST_GAP_M) {
        return fail_with_gap(reader, element, 0, curve.s_m);
    }
    double end_m = curve.s_m + curve.length_m;
    if (end_m + WIDEST_GAP_M < record->end_m) {
        if (record->end_m < road->length_m) {
            return fail_with_gap(reader, element, end_m, record->end_m);
        }
        leave_out(&reader->left_out, OMIT_ROAD_END, element);
        road->length_m = fmax(end_m, 0);
    }
    /* A piece of no length adds nothing, and its heading is often arbitrary. */
    bool is_empty = curve.length_m < 1e-9 && road->curves.count > 0;
    return is_empty || add_curve(reader, element, curve);
}

bool read_plan_view(Reader *reader, const XmlElement *road)
{
    RecordSet set = {xml_child(road, "planView"), "geometry", "s", 0, reader->road->length_m};
    return read_records(reader, set, read_geometry, NULL) &&
           (reader->road->curves.count > 0 ||
            reader_fail(reader, road, "road %.60s has no <planView> with a <geometry>",
                        reader->road->id));
}
