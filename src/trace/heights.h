/* Heights: how far the high mesh lies above the low one, and whether that is more than rounding. */

#ifdef LIGHTKIT_IMPLEMENTATION

/* A texel bit that lasts only while heights are baked: its height is more than rounding. */
enum { lki_texel_relief = 32 };

typedef struct lki_height {
    float above;
    bool is_relief;
} lki_height;

#endif /* LIGHTKIT_IMPLEMENTATION */
