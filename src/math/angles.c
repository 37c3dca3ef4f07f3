/* Exact at every quarter turn, so that seams meet and poles lie on the axis. */
LK_PRIVATE_APART lki_turn lki_turn_by(double turns) {
    const double sine = sin(LK_PRIVATE_TURN * turns), cosine = cos(LK_PRIVATE_TURN * turns);
    const lki_turn turn = {fabs(sine) < 1e-12 ? 0.0 : sine, fabs(cosine) < 1e-12 ? 0.0 : cosine};
    return turn;
}
