// Values that are the same for a whole draw reach fragment shaders as flat inputs, not as uniforms.
// A GPU does not care, but Mesa's llvmpipe fetches every uniform afresh for each pixel, which made
// lighting twice as slow. A vertex shader defines VERTEX_STAGE before it includes anything.
//
// OpenGL 3.3 promises 15 vectors between the two stages, and some drivers give each variable a whole
// one. Some also get structs wrong there. So only plain vectors and matrices are passed.
#ifndef PER_DRAW_GLSL
#define PER_DRAW_GLSL

#ifdef VERTEX_STAGE
#define PER_DRAW flat out
// The multiplication by 1 stops the linker from replacing the output with the uniform again.
#define AS_OUTPUT(value) ((value) * float(gl_VertexID >= 0))
#else
#define PER_DRAW flat in
#endif

#endif
