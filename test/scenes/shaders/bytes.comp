#version 450
// Changes one word of a buffer that is bound whole.
layout(binding = 0) buffer Data { uint words[]; };
layout(push_constant) uniform Push { uint index; uint value; };

void main() { words[index] = value; }
