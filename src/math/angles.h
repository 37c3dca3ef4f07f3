/* Angles: sines and cosines in double precision, of angles that are counted in whole turns. */
#pragma once

#include "base/compiler.h"

#ifdef LIGHTKIT_IMPLEMENTATION

#define LK_PRIVATE_TURN 6.28318530717958647692

typedef struct lki_turn {
    double sine, cosine;
} lki_turn;

/* Exact at every quarter turn, so that seams meet and poles lie on the axis. */
LK_PRIVATE_APART lki_turn lki_turn_by(double turns) {
    const double sine = sin(LK_PRIVATE_TURN * turns), cosine = cos(LK_PRIVATE_TURN * turns);
    const lki_turn turn = {fabs(sine) < 1e-12 ? 0.0 : sine, fabs(cosine) < 1e-12 ? 0.0 : cosine};
    return turn;
}

static inline lki_turn lki_turn_add(lki_turn a, lki_turn b) {
    const lki_turn sum = {a.sine * b.cosine + a.cosine * b.sine, a.cosine * b.cosine - a.sine * b.sine};
    return sum;
}

#endif /* LIGHTKIT_IMPLEMENTATION */
