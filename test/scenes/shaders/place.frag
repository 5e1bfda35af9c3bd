#version 450
// Where a fragment is, and which way it faces.
layout(location = 0) out vec4 result;

void main() { result = vec4(gl_FragCoord.xy * 2 / 255, gl_FragCoord.z, gl_FrontFacing); }
