static bool lki_is_size(float x) { return lk_is_finite(x) && x >= 0.0f; }

static double lki_within(double x, double lower, double upper) { return x < lower ? lower : x > upper ? upper : x; }
