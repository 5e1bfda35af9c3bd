#version 450
#extension GL_EXT_nonuniform_qualifier : require
layout(binding = 0) uniform sampler2D images[];
layout(location = 0) in vec4 color;
layout(location = 0) out vec4 result;

void main() { result = texture(images[int(color.r)], color.gb); }
