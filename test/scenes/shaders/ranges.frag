#version 450
layout(binding = 0) uniform Input { uvec4 given; };
layout(binding = 1) buffer Output { uint count; };
layout(location = 0) out vec4 result;

void main() {
    atomicAdd(count, given.x);
    result = vec4(given) / 255;
}
