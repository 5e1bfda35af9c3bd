#version 450
// A rectangle from push constants. Its triangles are clockwise if its edges are in order.
layout(push_constant) uniform Quad { vec4 edges; vec4 color; float depth; } quad;
layout(location = 0) out vec4 color;
layout(location = 1) out vec2 uv;

const vec2 CORNERS[6] = vec2[](vec2(0, 0), vec2(1, 0), vec2(0, 1), vec2(0, 1), vec2(1, 0), vec2(1, 1));

void main() {
    uv = CORNERS[gl_VertexIndex];
    color = quad.color;
    gl_Position = vec4(mix(quad.edges.xy, quad.edges.zw, uv), quad.depth, 1);
}
