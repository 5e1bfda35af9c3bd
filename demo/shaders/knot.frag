#version 450
layout(binding = 0) uniform sampler2D cloth;
layout(location = 0) in vec3 turnedNormal;
layout(location = 1) in vec2 surfacePlace;
layout(location = 0) out vec4 color;

// Y points down, so this is above, to the left and in front.
const vec3 TO_LIGHT = normalize(vec3(-0.5, -0.7, -0.6));

void main() {
    vec3 normal = normalize(turnedNormal);
    float diffuse = max(dot(normal, TO_LIGHT), 0);
    float gloss = pow(max(dot(normal, normalize(TO_LIGHT + vec3(0, 0, -1))), 0), 50);
    color = vec4(texture(cloth, surfacePlace).rgb * (0.25 + 0.8 * diffuse) + 0.35 * gloss, 1);
}
