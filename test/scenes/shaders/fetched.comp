#version 450
// Reads the size of four buffers, and five texels of the one that the constant says.
layout(constant_id = 0) const int KIND = 0;
layout(local_size_x = 5) in;
layout(binding = 0) uniform samplerBuffer floats;
layout(binding = 1) uniform usamplerBuffer naturals;
layout(binding = 2) uniform isamplerBuffer integers;
layout(binding = 3) buffer Results { ivec4 size; ivec4 texels[]; };
layout(binding = 4) uniform usamplerBuffer unread;

void main() {
    int at = int(gl_LocalInvocationIndex);
    if (KIND == 0) texels[at] = ivec4(round(clamp(texelFetch(floats, at), -1000, 1000) * 97.3));
    if (KIND == 1) texels[at] = ivec4(texelFetch(naturals, at));
    if (KIND == 2) texels[at] = texelFetch(integers, at);
    size = ivec4(textureSize(floats), textureSize(naturals), textureSize(integers), textureSize(unread));
}
