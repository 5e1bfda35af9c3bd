#version 450
layout(push_constant) uniform View { float angle, yaw, pitch, zoom, aspect; };
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
layout(location = 0) out vec3 turnedNormal;
layout(location = 1) out vec2 surfacePlace;

const float DISTANCE = 11, NEAR = 1, FAR = 20;

mat2 rotation(float by) {
    return mat2(cos(by), sin(by), -sin(by), cos(by));
}

vec3 turn(vec3 point) {
    point.xy = rotation(angle) * point.xy;
    point.xz = rotation(0.5 * sin(0.7 * angle) + yaw) * point.xz;
    point.yz = rotation(pitch) * point.yz;
    return point;
}

void main() {
    vec3 seen = turn(position) + vec3(0, 0, DISTANCE);
    turnedNormal = turn(normal);
    surfacePlace = uv;
    gl_Position = vec4(seen.xy * zoom / vec2(max(aspect, 1), max(1 / aspect, 1)), (seen.z - NEAR) * FAR / (FAR - NEAR), seen.z);
}
