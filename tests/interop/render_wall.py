"""Run by Blender after an exported load.py: renders a white wall 10 m ahead, seen from the
lamps."""

import math
import sys

import bpy

scene = bpy.context.scene
for name in ("Cube", "Light"):
    bpy.data.objects.remove(bpy.data.objects[name])
scene.world.node_tree.nodes["Background"].inputs["Strength"].default_value = 0

bpy.ops.mesh.primitive_plane_add(size=40, location=(0, -10, 0), rotation=(math.pi / 2, 0, 0))
paint = bpy.data.materials.new("White")
paint.use_nodes = True
diffuse = paint.node_tree.nodes.new("ShaderNodeBsdfDiffuse")
diffuse.inputs["Color"].default_value = (1, 1, 1, 1)
paint.node_tree.links.new(diffuse.outputs[0], paint.node_tree.nodes["Material Output"].inputs[0])
bpy.context.object.data.materials.append(paint)

scene.camera.location = (0, 0, 0.65)
scene.camera.rotation_euler = (math.pi / 2, 0, math.pi)
scene.camera.data.angle = math.radians(30)
scene.render.resolution_x, scene.render.resolution_y = 600, 120
scene.cycles.samples = 128
scene.cycles.use_adaptive_sampling = False
scene.cycles.use_denoising = False
scene.cycles.filter_width = 0.01
scene.cycles.light_sampling_threshold = 0
scene.render.image_settings.file_format = "OPEN_EXR"
scene.render.filepath = sys.argv[-1]
bpy.ops.render.render(write_still=True)
