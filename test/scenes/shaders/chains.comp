#version 450
layout(local_size_x = 96) in;
layout(binding = 0) buffer Data { uvec4 results[]; };

#define CASE(n) if (id == (n)) found = (n) * 7 + 1; else
#define CASES_4(n) CASE(n) CASE(n + 1) CASE(n + 2) CASE(n + 3)
#define CASES_16(n) CASES_4(n) CASES_4(n + 4) CASES_4(n + 8) CASES_4(n + 12)
#define TERMS_4 + id ^ id + id | id
#define TERMS_32 TERMS_4 TERMS_4 TERMS_4 TERMS_4 TERMS_4 TERMS_4 TERMS_4 TERMS_4

uint choose(uint id) {
    uint found;
    CASES_16(0) CASES_16(16) CASES_16(32) CASES_16(48) CASES_16(64) found = 0;
    return found;
}

uint fall(uint id) {
    uint sum = 0;
    switch (id % 5) {
    case 3: sum += 1;
    case 0: sum += 10; break;
    case 1: sum += 100;
    default: sum += 1000;
    }
    return sum;
}

uint lengthy(uint id) {
    return id TERMS_32 TERMS_32 TERMS_32 TERMS_32 TERMS_32 TERMS_32 TERMS_32 TERMS_32 TERMS_32 TERMS_32 TERMS_32 TERMS_32;
}

void main() {
    uint id = gl_LocalInvocationIndex;
    results[id] = uvec4(choose(id), fall(id), lengthy(id), 0);
}
