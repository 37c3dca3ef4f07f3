/* The brightest spots of a sky: finds the sun and lamps in a panorama, so that they can become lights. */

#ifdef LIGHTKIT_IMPLEMENTATION

typedef struct lki_spot {
    lk_vec3 center;
    float ceiling;
    lk_vec4 excess;    /* light times solid angle */
    lk_vec3 direction; /* the mean of the excess's, which is the shorter the wider it is spread */
    float surround;    /* the mean luminance out to half as far again */
} lki_spot;

typedef enum lki_spot_job { lki_measure_spot, lki_remove_spot } lki_spot_job;

#endif /* LIGHTKIT_IMPLEMENTATION */
