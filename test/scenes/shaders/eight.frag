#version 450
layout(set = 0, binding = 0) uniform Block0 { vec4 part0; };
layout(set = 1, binding = 0) uniform Block1 { vec4 part1; };
layout(set = 2, binding = 0) uniform Block2 { vec4 part2; };
layout(set = 3, binding = 0) uniform Block3 { vec4 part3; };
layout(set = 4, binding = 0) uniform Block4 { vec4 part4; };
layout(set = 5, binding = 0) uniform Block5 { vec4 part5; };
layout(set = 6, binding = 0) uniform Block6 { vec4 part6; };
layout(set = 7, binding = 0) uniform Block7 { vec4 part7; };
layout(push_constant) uniform Push { layout(offset = 64) vec4 pushed; };
layout(location = 0) out vec4 result;

void main() { result = part0 + part1 + part2 + part3 + part4 + part5 + part6 + part7 + pushed; }
