#version 450
#extension GL_ARB_sparse_texture2 : require
// WebGPU has no sparse images.
layout(binding = 0) uniform sampler2D image;
layout(location = 0) out vec4 result;

void main() { sparseTextureARB(image, vec2(0), result); }
