#version 330 core
// One step along the bloom's pyramid: down to the next coarser level, or with UP to the next finer.
// Every level has a margin, which holds the light that is blurred over the picture's edge.

uniform sampler2D source; // the finer level, or with UP the coarser
uniform sampler2D own;    // with UP: this level as it was on the way down
uniform vec2 shares;      // of `own`, and of `source`
uniform float margin;

out vec4 result;

// Four bilinear taps, on the corners of a square. The place and the radius are in texels.
vec4 blurred(sampler2D level, vec2 place, float radius)
{
    vec4 box = (place.xyxy + vec4(-radius, -radius, radius, radius)) / vec2(textureSize(level, 0)).xyxy;
    return 0.25 * (textureLod(level, box.xy, 0.0) + textureLod(level, box.zy, 0.0) +
                   textureLod(level, box.xw, 0.0) + textureLod(level, box.zw, 0.0));
}

void main()
{
    vec2 in_picture = gl_FragCoord.xy - margin;
#ifdef UP
    result = shares.x * blurred(own, gl_FragCoord.xy, 0.5) + shares.y * blurred(source, 0.5 * in_picture + margin, 0.5);
#else
    result = blurred(source, 2.0 * in_picture + margin, 0.75);
#endif
}
