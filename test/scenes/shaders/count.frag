#version 450
layout(binding = 0) buffer Counter { uint fragments; };

void main() { atomicAdd(fragments, 1); }
