#version 450
layout(binding = 0) buffer One { uint one; };
layout(binding = 1) buffer Other { uint other; };

void main() { one = other = 1; }
