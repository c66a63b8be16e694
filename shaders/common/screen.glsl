// One triangle over the whole target, at the far plane.

vec4 screen_corner()
{
    return vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 1.0, 1.0);
}
