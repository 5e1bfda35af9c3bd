#version 450
// On the left, only a discard ends the loops.
layout(location = 0) in vec4 color;
layout(location = 0) out vec4 result;

float unlessLow(float value) {
    if (value < 4) discard;
    return value;
}

void main() {
    int steps = 0;
    if (gl_FragCoord.x < 4) {
        for (;;) if (++steps > int(gl_FragCoord.y)) discard;
    }
    float place = gl_FragCoord.y;
    if (gl_FragCoord.x < 8) {
        while (unlessLow(place) < 8) place += place < 4 ? 0 : 1;
    }
    result = vec4(color.rg, place / 255, 1);
}
