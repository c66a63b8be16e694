/* How dry asphalt reflects a headlamp toward the driver. shaders/lighting/reflection.glsl repeats
 * it for the picture, and tests/programs/viewer/test_pedestrians.py holds the two together. */
#ifndef LID_ROAD_REFLECTION_H
#define LID_ROAD_REFLECTION_H

/* R_L, the coefficient of retroreflected luminance, in mcd/m²/lx. It is a typical value. */
#define ASPHALT_RETRO_MCD 15.0

/* The cosines of the angles between the road's normal, the way to the lamp and the way to the eye.
 */
typedef struct ReflectionCosines {
    double light, view; /* each with the normal */
    double between;     /* the one with the other */
} ReflectionCosines;

/* The luminance in cd/m² for each lux on a plane that faces the lamp. It leaves out the gloss,
 * which only a lamp that faces the driver brings out. */
double road_reflection(double retro_mcd, ReflectionCosines cosines);

#endif
