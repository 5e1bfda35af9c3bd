#version 450
// Each binding is declared as two types.
layout(binding = 0) buffer Words { uint words[]; };
layout(binding = 0) buffer Vectors { vec4 vectors[]; };
layout(binding = 1) uniform Numbers { uvec4 numbers; };
layout(binding = 1) uniform Pairs { uvec2 low, high; };

void main() {
    vectors[1] = vec4(1, 2, 3, 4);
    words[0] = numbers.x + high.y;
    words[8] = low.y;
}
