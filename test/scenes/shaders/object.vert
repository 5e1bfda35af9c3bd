#version 450
// A mesh that push constants place. The benchmark changes the depth, to get a shader that no cache has.
layout(push_constant) uniform Place { vec4 edges; vec4 color; float depth; } place;
layout(location = 0) in vec2 position;
layout(location = 0) out vec4 color;

void main() {
    color = place.color;
    gl_Position = vec4(mix(place.edges.xy, place.edges.zw, position), place.depth * 0.8125, 1);
}
