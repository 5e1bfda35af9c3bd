#version 450
// Lighting of a usual length. The benchmark changes the ambient term, to get a shader that no cache has.
struct Light { vec4 position; vec4 color; };
layout(binding = 0) uniform Scene { vec4 eye; vec4 surface; Light lights[6]; };
layout(location = 0) in vec4 color;
layout(location = 0) out vec4 result;

float distribution(float cosine, float roughness) {
    float square = pow(roughness, 4), term = cosine * cosine * (square - 1) + 1;
    return square / (3.14159 * term * term);
}

float masking(float cosine, float roughness) {
    float k = (roughness + 1) * (roughness + 1) / 8;
    return cosine / (cosine * (1 - k) + k);
}

void main() {
    vec3 at = gl_FragCoord.xyz, normal = normalize(cross(dFdx(at), dFdy(at))), view = normalize(eye.xyz - at);
    vec3 base = mix(vec3(0.04), color.rgb, surface.y), sum = color.rgb * 0.8125;
    for (int index = 0; index < 6; index++) {
        vec3 light = normalize(lights[index].position.xyz - at), halfway = normalize(light + view);
        float toLight = max(dot(normal, light), 0.001), toView = max(dot(normal, view), 0.001);
        vec3 fresnel = base + (1 - base) * pow(1 - toView, 5);
        float shadowing = masking(toLight, surface.x) * masking(toView, surface.x);
        sum += distribution(dot(normal, halfway), surface.x) * shadowing * fresnel / (4 * toView) * lights[index].color.rgb;
    }
    result = vec4(pow(sum / (sum + 1), vec3(0.4545)), color.a);
}
