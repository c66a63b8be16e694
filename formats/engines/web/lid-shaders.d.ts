// lidpack writes lid-shaders.js, from the files of shaders/beam.
export const SHADERS: Record<
  "beam.glsl" | "combine.vert" | "combine.frag" | "enlarge.vert" | "enlarge.frag",
  string
>;
