"""What every driver of OpenGL 3.3 core must give a program, and whether a program asks for more.

The count is that of the least clever driver: whatever is declared counts, used or not, and each
variable, array element and matrix column takes a whole vector of four components.
"""

import re

from glsl import subsets

# The minimum values of the standard's implementation-dependent limits, with vectors for components.
# MAX_FRAGMENT_INPUT_COMPONENTS is 128, which no program within the varyings can reach.
LIMITS = {
    "varying vectors": 60 // 4,  # MAX_VARYING_COMPONENTS
    "vertex output vectors": 64 // 4,  # MAX_VERTEX_OUTPUT_COMPONENTS
    "clip distances": 8,  # MAX_CLIP_DISTANCES
    "vertex attributes": 16,  # MAX_VERTEX_ATTRIBS
    "vertex uniform vectors": 1024 // 4,  # MAX_VERTEX_UNIFORM_COMPONENTS
    "fragment uniform vectors": 1024 // 4,  # MAX_FRAGMENT_UNIFORM_COMPONENTS
    "vertex samplers": 16,  # MAX_VERTEX_TEXTURE_IMAGE_UNITS
    "fragment samplers": 16,  # MAX_TEXTURE_IMAGE_UNITS; so both stay within the combined 48
    "draw buffers": 8,  # MAX_DRAW_BUFFERS
}


def sampler_count(variable):
    own = sum(map(sampler_count, variable.members)) or "sampler" in variable.type
    return variable.length * own


def vector_count(variable):
    if variable.members:
        return variable.length * sum(map(vector_count, variable.members))
    kind = re.fullmatch(r"mat(\d)(?:x\d)?|[biu]?vec\d|float|u?int|bool|.?sampler.*", variable.type)
    assert kind, f"{variable.name} has the unknown type {variable.type}"
    return variable.length * int(kind[1] or 1)


def location_count(variables):
    ends = [(variable.location or 0) + vector_count(variable) for variable in variables]
    return max([sum(map(vector_count, variables)), *ends])


def needs(vertex, fragment):
    clip_vectors = (vertex.clip_distance_count + 3) // 4
    outputs = sum(map(vector_count, vertex.of("out"))) + clip_vectors
    return {
        "varying vectors": outputs,
        "vertex output vectors": outputs + 1,  # with gl_Position
        "clip distances": vertex.clip_distance_count,
        "vertex attributes": location_count(vertex.of("in")),
        "vertex uniform vectors": sum(map(vector_count, vertex.of("uniform"))),
        "fragment uniform vectors": sum(map(vector_count, fragment.of("uniform"))),
        "vertex samplers": sum(map(sampler_count, vertex.of("uniform"))),
        "fragment samplers": sum(map(sampler_count, fragment.of("uniform"))),
        "draw buffers": location_count(fragment.of("out")),
    }


def faults_of_variant(vertex, fragment):
    for limit, count in needs(vertex, fragment).items():
        if count > LIMITS[limit]:
            yield f"{count} {limit}, of {LIMITS[limit]}"
    for variable in vertex.of("out") + fragment.of("in"):
        if variable.members:
            yield f"{variable.name} is a struct or a block between the stages"
    outputs = {variable._replace(storage="in") for variable in vertex.of("out")}
    for variable in fragment.of("in"):
        if variable not in outputs:
            yield f"no vertex output matches {variable.name}"
    vertex_uniforms = {variable.name: variable for variable in vertex.of("uniform")}
    for variable in fragment.of("uniform"):
        if vertex_uniforms.get(variable.name, variable) != variable:
            yield f"the stages disagree on the uniform {variable.name}"


def faults_of_program(vertex, fragment):
    """The faults of any variant of two shaders, each with the fewest switches that bring it."""
    switches = vertex.switches_of(vertex.declaring_pieces)
    switches |= fragment.switches_of(fragment.declaring_pieces)
    faults = {}
    for chosen in subsets(switches):
        for fault in faults_of_variant(vertex.declarations(chosen), fragment.declarations(chosen)):
            faults.setdefault(fault, sorted(chosen))
    return faults
