#version 450
#extension GL_EXT_buffer_reference : require
// The vertices are at an address in the push constants, and their matrix at one in a uniform buffer.
struct Vertex { vec3 position; float unused; vec4 color; };
layout(buffer_reference, std430) readonly buffer Vertices { Vertex vertices[]; };
layout(buffer_reference, std430, row_major) readonly buffer Transform { mat4 matrix; };
layout(push_constant) uniform Push { Vertices mesh; };
layout(binding = 0) uniform Scene { Transform transforms[2]; };
layout(location = 0) out vec4 color;

void main() {
    Vertex vertex = mesh.vertices[gl_VertexIndex];
    color = vertex.color + transforms[1].matrix[3][gl_InstanceIndex];
    gl_Position = transforms[gl_InstanceIndex].matrix * vec4(vertex.position, 1);
}
