#version 450
layout(binding = 0) writeonly uniform image2D image;

void main() { imageStore(image, ivec2(gl_WorkGroupID.xy), vec4(vec2(gl_WorkGroupID.xy) / 15, 1, 0)); }
