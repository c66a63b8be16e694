// One measured light, or with PAIR a car's two headlamps. A pair shares one read of the G-buffer.
#ifndef LIGHT_GLSL
#define LIGHT_GLSL
#include "beam.glsl"
#include "colour.glsl"
#include "horizon.glsl"
#include "per_draw.glsl"
#include "shadow.glsl"
#ifdef IMAGER
#include "imager_light.glsl"
#endif

struct Light {
    vec4 place; // metres in xyz, and the slice of its shadow and horizon maps in w
    vec4 grid;  // of the beam's first layer
};

// The lamp's layers; see lid_layer_at. LAYER_1 to LAYER_3 say which exist beside the first. Their grids
// are not PER_DRAW, since OpenGL 3.3 has too few varyings for them.
struct BeamTextures {
    sampler2D layer_0, layer_1, layer_2, layer_3;
    vec4 grid_1, grid_2, grid_3;
};

uniform Light first_lamp;
uniform Light second_lamp;
uniform vec3 imager_tint;
uniform float extinction_per_m;
uniform BeamTextures first_beam;
uniform BeamTextures second_beam;
uniform sampler2DArray shadow_maps;

PER_DRAW vec4 first_place;
PER_DRAW vec4 first_grid;
PER_DRAW vec4 second_place;
PER_DRAW vec4 second_grid;
#ifdef MIRRORED
#define light_axes lamp_axes // gl_ClipDistance needs one of the 15 vectors
#else
PER_DRAW mat3 light_axes;
#endif

#ifdef VERTEX_STAGE
void light_write_outputs()
{
    first_place = AS_OUTPUT(first_lamp.place);
    first_grid = AS_OUTPUT(first_lamp.grid);
    second_place = AS_OUTPUT(second_lamp.place);
    second_grid = AS_OUTPUT(second_lamp.grid);
#ifndef MIRRORED
    light_axes = AS_OUTPUT(lamp_axes);
#endif
}
#endif

Light first_light()
{
    return Light(first_place, first_grid);
}

Light second_light()
{
    return Light(second_place, second_grid);
}

// A real lamp is not a point source, so 1 / r^2 is clamped at the radius of its lens. This equals
// HEADLAMP_RADIUS_M in scene.h.
const float LENS_RADIUS_M = 0.06;

struct Arrival {
    vec3 to_light;
    float distance_m;
    float facing_lx; // I / r^2, on a plane that faces the lamp
    vec3 tint;       // see colour.glsl; all 0 without COLOUR
};

// The way from a light to a point, and where that lies in the light's textures.
struct LightRay {
    vec3 offset_m;
    float per_m;
    vec3 in_lamp; // the direction in the lamp's axes
    vec2 angles_deg;
    vec3 in_shadow_map; // the texture's coordinates in xy; z is above 0 in front of the map
    vec4 in_horizon_map; // the offset from its viewpoint in xyz, and its slice in w
};

LightRay light_ray(Light light, vec3 point_m)
{
    vec3 offset_m = point_m - light.place.xyz;
    float per_m = inversesqrt(max(dot(offset_m, offset_m), 1e-12));
    vec3 in_lamp = light_axes * offset_m * per_m;
    vec3 in_map = shadow_direction(offset_m * per_m, in_lamp);
    #ifdef ONE_HORIZON
    vec4 viewpoint = first_place; // a pair shares its first light's map
#else
    vec4 viewpoint = light.place;
#endif
    return LightRay(offset_m, per_m, in_lamp, lid_angles_deg(in_lamp), vec3(0.5 * shadow_place(in_map) + 0.5, in_map.z),
                    vec4(point_m - viewpoint.xyz, viewpoint.w));
}

Arrival light_along(Light light, BeamTextures beam, LightRay ray)
{
    Arrival arrival = Arrival(-ray.offset_m * ray.per_m, dot(ray.offset_m, ray.offset_m) * ray.per_m, 0.0, vec3(0.0));
    float per_m = min(ray.per_m, 1.0 / LENS_RADIUS_M);
#ifdef IMAGER
    float cd = imager_candela(beam.layer_0, ray.in_lamp);
    vec3 tint = imager_tint;
#else
    vec4 tinted_cd = lid_beam_channels_at(beam.layer_0, light.grid, ray.angles_deg);
#ifdef LAYER_1
    tinted_cd += lid_beam_channels_at(beam.layer_1, beam.grid_1, ray.angles_deg);
#endif
#ifdef LAYER_2
    tinted_cd += lid_beam_channels_at(beam.layer_2, beam.grid_2, ray.angles_deg);
#endif
#ifdef LAYER_3
    tinted_cd += lid_beam_channels_at(beam.layer_3, beam.grid_3, ray.angles_deg);
#endif
    float cd = max(tinted_cd.x, 0.0);
    vec3 tint = tint_of(tinted_cd);
#endif
    arrival.facing_lx = cd * per_m * per_m;
#ifdef COLOUR
    arrival.tint = tint;
#endif
#ifdef FOG
    arrival.facing_lx *= exp(-extinction_per_m * arrival.distance_m);
#endif
#ifdef SHADOWS
    float blocker = textureLod(shadow_maps, vec3(ray.in_shadow_map.xy, light.place.w), 0.0).r;
    // a depth bias against shadow acne, tuned by eye
    float clear_m = 1.01 * blocker * SHADOW_REACH_M + 0.25;
    bool is_shaded = blocker < 1.0 && arrival.distance_m > clear_m && ray.in_shadow_map.z > 0.0;
    arrival.facing_lx = is_shaded ? 0.0 : arrival.facing_lx;
#endif
#ifdef HORIZON
    arrival.facing_lx = horizon_hides(ray.in_horizon_map.w, ray.in_horizon_map.xyz) ? 0.0 : arrival.facing_lx;
#endif
    return arrival;
}

Arrival light_arriving(Light light, BeamTextures beam, vec3 point_m)
{
    return light_along(light, beam, light_ray(light, point_m));
}

#endif
