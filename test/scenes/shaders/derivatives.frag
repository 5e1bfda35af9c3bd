#version 450
layout(location = 1) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    float plane = uv.x * 2 + uv.y * 5;
    float saddle = uv.x * uv.y * 8;
    vec3 rows[3] = vec3[](
        vec3(dFdx(plane), dFdy(plane), fwidth(plane)),
        vec3(dFdxFine(saddle), dFdyFine(saddle), fwidthFine(saddle)),
        vec3(dFdxCoarse(plane), dFdyCoarse(plane), fwidthCoarse(plane)));
    result = vec4(rows[int(gl_FragCoord.y) % 3], 1);
}
