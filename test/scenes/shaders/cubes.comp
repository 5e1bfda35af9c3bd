#version 450
layout(local_size_x = 4, local_size_y = 4, local_size_z = 6) in;
layout(binding = 0, rgba8) writeonly uniform imageCube cube;
layout(binding = 1, rgba8) readonly uniform image2DArray layers;

void main() {
    ivec3 texel = ivec3(gl_GlobalInvocationID);
    vec4 sizes = vec4(imageSize(cube), imageSize(layers).yz) / 255;
    imageStore(cube, texel, texel.x == 0 ? sizes : imageLoad(layers, ivec3(texel.yx, texel.z % 3)));
}
