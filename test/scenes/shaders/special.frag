#version 450
// --target-env vulkan1.3
layout(constant_id = 0) const int COUNT = 1;
layout(constant_id = 3) const float GREEN = 0;
layout(constant_id = 4) const bool HAS_HOLES = false;
layout(constant_id = 9) const uint UNSET = 77;
layout(location = 0) out vec4 result;

void main() {
    float steps[COUNT * 2];
    for (int at = 0; at < steps.length(); at++) steps[at] = at * 20;
    if (HAS_HOLES && int(gl_FragCoord.y) % 2 == 0) discard;
    result = vec4(steps[int(gl_FragCoord.x) % steps.length()] / 255, GREEN, UNSET / 255.0, 1);
}
