#version 450
// A triangle over the whole picture, less what lies beyond a slanted plane.
layout(location = 0) out vec4 color;
out gl_PerVertex { vec4 gl_Position; float gl_ClipDistance[1]; };

void main() {
    vec2 place = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 4 - 1;
    color = vec4(0, 1, 0, 1);
    gl_Position = vec4(place, 0.5, 1);
    gl_ClipDistance[0] = place.x + place.y + 0.0625;
}
