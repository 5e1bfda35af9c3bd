#version 450
layout(binding = 0, rgba32f) writeonly uniform image2D image;

void main() { imageStore(image, ivec2(0), vec4(1)); }
