#version 450
#extension GL_EXT_demote_to_helper_invocation : require
// The derivative needs the neighbour that has been demoted.
layout(location = 1) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    if (int(gl_FragCoord.x) % 2 == 0) demote;
    result = vec4(abs(dFdx(uv.x) - 0.125) < 0.01, 0, 0, 1);
}
