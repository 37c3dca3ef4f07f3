/* Angles: sines and cosines in double precision, of angles that are counted in whole turns. */

#ifdef LIGHTKIT_IMPLEMENTATION

#define LK_PRIVATE_TURN 6.28318530717958647692

typedef struct lki_turn {
    double sine, cosine;
} lki_turn;

static inline lki_turn lki_turn_add(lki_turn a, lki_turn b) {
    const lki_turn sum = {a.sine * b.cosine + a.cosine * b.sine, a.cosine * b.cosine - a.sine * b.sine};
    return sum;
}

#endif /* LIGHTKIT_IMPLEMENTATION */
