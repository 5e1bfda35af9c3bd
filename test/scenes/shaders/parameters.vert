#version 460
// Each draw fills the row of its first instance with its parameters, from the column of its index on.
layout(location = 0) out vec4 color;

void main() {
    int corner = (gl_VertexIndex - gl_BaseVertex) & 3;
    color = vec4(gl_BaseVertex + 100, gl_BaseInstance, gl_DrawID, 255) / 255;
    gl_Position = vec4(vec2((corner & 1) != 0 ? 48 : gl_DrawID, gl_InstanceIndex + corner / 2) / 8 - 1, 0, 1);
}
