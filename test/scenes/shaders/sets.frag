#version 450
// As many sets as there can be, beside push constants.
layout(set = 0, binding = 0) uniform A { float red; };
layout(set = 1, binding = 1) readonly buffer C { float blues[]; };
layout(set = 1, binding = 0) uniform B { float green; };
layout(set = 2, binding = 0) uniform D { float scale; };
layout(set = 3, binding = 0) uniform E { float alpha; };
layout(push_constant) uniform Late { layout(offset = 64) float shift; };
layout(location = 0) out vec4 result;

void main() { result = (vec4(red, green, blues[blues.length() - 1], alpha) * scale + shift) / 255; }
