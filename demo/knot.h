/* The demo's model: a tube along a trefoil knot, and a striped cloth to cover it. */
#pragma once
#include <math.h>
#include <stdint.h>

#define RINGS 160
#define SIDES 14
#define CLOTH_SIDE 64
#define TAU 6.2831853f

typedef struct Vector {
    float x, y, z;
} Vector;

typedef struct Vertex {
    Vector position, normal;
    float u, v;
} Vertex;

typedef struct Model {
    Vertex vertices[RINGS + 1][SIDES + 1];
    uint16_t indices[RINGS][SIDES][6];
    uint8_t cloth[CLOTH_SIDE][CLOTH_SIDE][4];
} Model;

static Vector combine(float a, Vector one, float b, Vector other) {
    return (Vector){a * one.x + b * other.x, a * one.y + b * other.y, a * one.z + b * other.z};
}

/* Of length one, and at right angles to both. */
static Vector across(Vector a, Vector b) {
    const Vector cross = {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
    return combine(1 / sqrtf(cross.x * cross.x + cross.y * cross.y + cross.z * cross.z), cross, 0, cross);
}

static Vector trefoil(float t) { return (Vector){sinf(t) + 2 * sinf(2 * t), cosf(t) - 2 * cosf(2 * t), -sinf(3 * t)}; }

static void shapeModel(Model* model) {
    for (int ring = 0; ring <= RINGS; ring++) {
        const float t = TAU * ring / RINGS;
        const Vector along = combine(1, trefoil(t + 0.01f), -1, trefoil(t - 0.01f));
        const Vector out = across(along, (Vector){0, 0, 1}), up = across(along, out);
        for (int side = 0; side <= SIDES; side++) {
            const Vector normal = combine(cosf(TAU * side / SIDES), out, sinf(TAU * side / SIDES), up);
            model->vertices[ring][side] =
                (Vertex){combine(1, trefoil(t), 0.55f, normal), normal, 16.0f * ring / RINGS, 2.0f * side / SIDES};
            if (ring == RINGS || side == SIDES) continue;
            const int first = ring * (SIDES + 1) + side, steps[] = {0, 1, SIDES + 1, SIDES + 1, 1, SIDES + 2};
            for (int corner = 0; corner < 6; corner++)
                model->indices[ring][side][corner] = (uint16_t)(first + steps[corner]);
        }
    }

    const uint8_t dyes[4][4] = {{235, 85, 50, 255}, {250, 240, 220, 255}, {40, 150, 170, 255}, {250, 240, 220, 255}};
    for (int y = 0; y < CLOTH_SIDE; y++)
        for (int x = 0; x < CLOTH_SIDE; x++) {
            const int place = (x + y) % CLOTH_SIDE, stripe = place / 32 * 2 + (place % 32 >= 24);
            for (int channel = 0; channel < 4; channel++) model->cloth[y][x][channel] = dyes[stripe][channel];
        }
}
