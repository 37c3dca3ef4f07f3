/* Convex regions: what is left of a box once planes have cut it, and how far that reaches as seen from a light. */

#ifdef LIGHTKIT_IMPLEMENTATION

/* What lies in front of all its planes, whose normals are unit vectors. */
enum { lki_most_planes = 18 };

typedef struct lki_region {
    lki_wide_plane planes[lki_most_planes];
    size_t count;
} lki_region;

/* How a light or a camera sees a point: x / w and y / w across, and depth. Each is the distance from a plane. */
typedef struct lki_lens {
    lki_wide_plane x, y, depth, w;
} lki_lens;

typedef struct lki_extent {
    double lower[3], upper[3];
} lki_extent;

#endif /* LIGHTKIT_IMPLEMENTATION */
