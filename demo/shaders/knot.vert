#version 450
layout(push_constant) uniform View { float angle; float aspect; };
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
layout(location = 0) out vec3 turnedNormal;
layout(location = 1) out vec2 surfacePlace;

const float DISTANCE = 11, ZOOM = 2.7, NEAR = 1, FAR = 20;

vec3 turn(vec3 point) {
    float tilt = 0.5 * sin(0.7 * angle);
    point.xy = mat2(cos(angle), sin(angle), -sin(angle), cos(angle)) * point.xy;
    point.xz = mat2(cos(tilt), sin(tilt), -sin(tilt), cos(tilt)) * point.xz;
    return point;
}

void main() {
    vec3 seen = turn(position) + vec3(0, 0, DISTANCE);
    turnedNormal = turn(normal);
    surfacePlace = uv;
    gl_Position = vec4(seen.xy * ZOOM / vec2(max(aspect, 1), max(1 / aspect, 1)), (seen.z - NEAR) * FAR / (FAR - NEAR), seen.z);
}
