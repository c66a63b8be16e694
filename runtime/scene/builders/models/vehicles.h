/* Models of road users. Their proportions and colours are chosen by eye. The origin is that of
 * world/vehicle.h: on the ground, below the middle of the front. */
#ifndef LID_VEHICLE_MODELS_H
#define LID_VEHICLE_MODELS_H

#include "scene/builders/models/shapes.h"

/* Builds the body at its size into an empty model, with lamps and mirrors where its layout says.
 * A pedestrian's paint is their clothes. */
void vehicle_model_build(Model *model, const Vehicle *vehicle, Material paint);

/* The bare bodies, at the usual size of their kind but for a truck's length. */
void car_add_body(MeshBuilder builder, Material paint);
void truck_add_body(MeshBuilder builder, Material paint, double length_m);
void motorcycle_add_body(MeshBuilder builder, Material paint);
void pedestrian_add_body(MeshBuilder builder, Material clothes); /* around the origin */

Material pedestrian_clothes(double reflectance);

#endif
