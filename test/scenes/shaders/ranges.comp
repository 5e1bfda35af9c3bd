#version 450
layout(binding = 0) uniform Input { uvec4 given; };
layout(binding = 1) buffer Output { uvec4 result; };

void main() { result += given * 2; }
