#include "formats/engines/targets.h"

#include <math.h>

#define COOKIE_RULE                                                                                \
    "The picture is the beam as the driver sees it, as a share of peak_cd, with no cosine.\n"

/* Cycles scales an IES table by 4 pi / 177.83, and a point light of P watts has P / (4 pi) of it.
 */
static const char blender_script[] =
    "\"\"\"Adds a pair of headlamps that shine along -Y. Rendered pixels are then cd/m2.\"\"\"\n"
    "import json\n"
    "from pathlib import Path\n"
    "\n"
    "import bpy\n"
    "\n"
    "folder = Path(__file__).resolve().parent\n"
    "lamp = json.loads((folder / \"lamp.json\").read_text(encoding=\"utf-8\"))\n"
    "mode = lamp[\"modes\"][0]\n"
    "for side in (1, -1):\n"
    "    light = bpy.data.lights.new(\"Headlamp\", \"POINT\")\n"
    "    light.energy = 177.83\n"
    "    light.shadow_soft_size = 0\n"
    "    light.use_nodes = True\n"
    "    table = light.node_tree.nodes.new(\"ShaderNodeTexIES\")\n"
    "    table.mode = \"EXTERNAL\"\n"
    "    table.filepath = str(folder / mode[\"files\"][0])\n"
    "    strength = light.node_tree.nodes[\"Emission\"].inputs[\"Strength\"]\n"
    "    light.node_tree.links.new(table.outputs[\"Fac\"], strength)\n"
    "    placed = bpy.data.objects.new(\"Headlamp\", light)\n"
    "    placed.location = (side * lamp[\"mount\"][\"spacing_m\"] / 2, 0, "
    "lamp[\"mount\"][\"height_m\"])\n"
    "    bpy.context.scene.collection.objects.link(placed)\n"
    "bpy.context.scene.render.engine = \"CYCLES\"\n";

const ExportTarget export_targets[] = {
    {"exr",
     .instructions =
         "Unity (HDRP or URP)\n\n"
         "1. Import a mode's EXR with sRGB off, Wrap Mode Clamp, no compression, Max Size 2048.\n"
         "2. Add a Spot Light that points forward. Set its outer and inner angle to cone_deg.\n"
         "3. Set the EXR as its Cookie, and its intensity to peak_cd, in candela.\n\n" COOKIE_RULE
         "Do not use Unity's IES import for a headlamp: it mirrors type A.\n"},
    {"exr ies", PHOTOMETRY_C, .nadir = true,
     .instructions =
         "Unreal Engine and CARLA\n\n"
         "1. Import a mode's EXR with sRGB off, HDR compression and Clamp.\n"
         "2. Make a Light Function material whose Emissive Color is that texture.\n"
         "3. Add a Spot Light with that material. Set both cone angles to half of cone_deg, and "
         "its\n"
         "   intensity to peak_cd, in candelas.\n\n" COOKIE_RULE
         "The IES file (type C, gamma 0 along the light, C0 up) is simpler to use, but the "
         "default\n"
         "IES atlas of 256 texels blurs a cut-off. Either way, check the step's side on a wall.\n"},
    {"ies", PHOTOMETRY_C, .is_mirrored = true,
     .instructions = "Blender (Cycles)\n\n"
                     "Run `blender --python load.py`. It adds both lamps with the first mode, "
                     "shining along -Y.\n"
                     "Pixels are then cd/m2, so lower the exposure by some stops. For another "
                     "mode, choose its\n"
                     "file in the light's IES node.\n\n"
                     "The files are mirrored on purpose, since Blender turns C the other way "
                     "round. Do not use\n"
                     "them in other programs.\n",
     .script_name = "load.py", .script = blender_script},
    /* Godot's manual says that a spot light's lumens do not depend on its cone. Its renderer
     * (light_storage.cpp) divides them by pi to get candela, and without physical units multiplies
     * the energy by pi. A cone's edge falls as 1 - rim^(1 / spot_angle_attenuation). */
    {"png", .strengths = {{"light_intensity_lumens", M_PI}, {"light_energy", M_1_PI}},
     .instructions =
         "Godot 4\n\n"
         "1. Import a mode's PNG as Lossless.\n"
         "2. Add a SpotLight3D with spot_angle at half of cone_deg, spot_range 1000,\n"
         "   spot_attenuation 2 (the inverse square), and spot_angle_attenuation 0.01 (a hard "
         "edge).\n"
         "3. Set the PNG as its Projector, and turn shadows on: a projector needs them.\n"
         "4. Set one of the two numbers below, which lamp.json has too. With physical light "
         "units,\n"
         "   set light_intensity_lumens, and leave light_energy at 1. Without them, set "
         "light_energy;\n"
         "   pixels are then cd/m2, so lower the exposure.\n\n" COOKIE_RULE
         "It is 8-bit sRGB, so light under about 1/3000 of the peak is lost.\n"
         "The numbers follow Godot's source code, and were not tried in Godot.\n"},
    {"png ies", PHOTOMETRY_C, .nadir = true, .has_live_lamp = true,
     .instructions =
         "three.js\n\n"
         "The live lamp, whose weights can change every frame (not written for a lamp with an "
         "imager):\n\n"
         "    import { Headlamp, loadLamp } from \"./lid-three.js\";\n\n"
         "    const lamp = await loadLamp(\"lamp.bin\");\n"
         "    const light = new Headlamp(renderer, lamp);   // shines along -Z, with +Y up\n"
         "    light.position.set(-lamp.mount.spacingM / 2, lamp.mount.heightM, 0);\n"
         "    scene.add(light);\n"
         "    light.setWeights(lamp.sources.map(() => 0.5));\n\n"
         "Keep the five lid-*.js files together. Units are metres, and pixels are cd/m2, so lower\n"
         "renderer.toneMappingExposure. See lid-web(7).\n\n"
         "One fixed mode, with no module:\n\n"
         "    const light = new THREE.SpotLight(0xffffff, peak_cd, 0, cone_deg * "
         "Math.PI / 360, 0, 2);\n"
         "    light.map = await new THREE.TextureLoader().loadAsync(\"MODE.png\");\n"
         "    light.map.colorSpace = THREE.SRGBColorSpace;\n"
         "    light.castShadow = true;\n\n" COOKIE_RULE
         "The IES file (type C, gamma 0 along the light, C0 up) is for IESLoader. That "
         "resamples to\n"
         "1 degree, which loses a cut-off, so prefer the picture.\n"},
    {"ies", PHOTOMETRY_A,
     .instructions =
         "SCANeR, LucidShape and Speos\n\n"
         "Choose a mode's IES file as the headlamp's photometry, and place the lamps as lamp.json\n"
         "says. The files are type A of the 2002 edition, in absolute candela, with H positive to\n"
         "the driver's right.\n"},
    {"", .is_page = true},
};
