#version 450
#extension GL_EXT_buffer_reference : require
#extension GL_EXT_buffer_reference_uvec2 : require
// Each invocation adds up a list, and doubles its numbers on the way.
layout(buffer_reference) buffer Node;
layout(buffer_reference, std430, buffer_reference_align = 8) buffer Node { Node next; int number; };
layout(buffer_reference, std430, buffer_reference_align = 4) buffer Totals { int all; int each[]; };
layout(local_size_x = 2) in;
layout(push_constant) uniform Push { uvec2 totals; };
layout(binding = 0) readonly buffer Heads { Node heads[]; };

int take(Node node) { return (node.number *= 2) / 2; }

void main() {
    int sum = 0;
    for (Node node = heads[gl_LocalInvocationIndex]; uvec2(node) != uvec2(0); node = node.next) sum += take(node);
    Totals results = Totals(totals + uvec2(4, 0));
    results.each[gl_LocalInvocationIndex] = sum;
    atomicAdd(results.all, sum);
}
