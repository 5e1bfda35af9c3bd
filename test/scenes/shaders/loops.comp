#version 450
// Everyday loops. After spirv-opt -O their values are phis, which their continue blocks read.
layout(local_size_x = 1) in;
layout(binding = 0) buffer Words { uint zero, ten, results[]; };

uint fibonacci(uint n) {
    uint a = 0, b = 1;
    for (uint i = 0; i < n; i++) {
        uint sum = a + b;
        a = b;
        b = sum;
    }
    return a;
}

float accumulate(uint n) {
    float c = 0, t = 1;
    for (uint i = 0; i < n; i++) {
        c += t * 0.2;
        t *= 0.8;
    }
    return c;
}

uint greatestDivisor(uint a, uint b) {
    while (b != 0) {
        uint rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

uint sumOfOdd(uint n) {
    uint sum = 0, i = 0;
    do {
        i++;
        if (i % 2 == 0) continue;
        sum += i;
    } while (i < n);
    return sum;
}

void main() {
    results[0] = fibonacci(ten);
    results[1] = uint(1000 * accumulate(ten));
    results[2] = greatestDivisor(21 * ten, 12 * ten + 6);
    results[3] = sumOfOdd(ten);
}
