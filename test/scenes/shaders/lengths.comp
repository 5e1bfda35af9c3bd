#version 450
layout(binding = 0) buffer Result { uint lengths[]; };
layout(binding = 1) readonly buffer Empty { uvec4 header; uvec4 items[]; } empty;
layout(binding = 2) readonly buffer Ragged { uint header; uint items[]; } ragged;
layout(push_constant) uniform Push { uint first; };

void main() {
    uint sum = empty.header.w;
    for (int index = 0; index < empty.items.length(); index++) sum += 1 + empty.items[index].x;
    lengths[first] = empty.items.length();
    lengths[first + 1] = ragged.items.length();
    lengths[first + 2] = lengths.length();
    lengths[first + 3] = sum;
}
