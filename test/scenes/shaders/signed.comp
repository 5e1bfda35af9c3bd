#version 450
layout(binding = 0, rgba32i) writeonly uniform iimage2D image;

void main() { imageStore(image, ivec2(0), ivec4(1)); }
