#version 450
layout(local_size_x = 4, local_size_y = 4) in;
layout(binding = 0) uniform sampler2D pyramid;
layout(binding = 1, rgba8) writeonly uniform image2D level;
layout(push_constant) uniform Push { int from; };

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy);
    imageStore(level, texel, texelFetch(pyramid, texel * 2 + 1, from));
}
