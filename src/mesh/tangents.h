/* Tangents: MikkTSpace, the tangent space in which most normal maps are baked. */

typedef struct lk_tangent_options {
    lk_uv_origin uv_origin;
    lk_scratch scratch;
    lk_jobs jobs;
} lk_tangent_options;

/* The exact way: one MikkTSpace tangent per corner, from positions, normals and UVs. Vertices that are equal in all
 * three count as one, so the result does not depend on how the mesh is indexed. */
LK_API lk_result lk_generate_tangents(lk_vec4 *per_corner, const lk_geometry *geometry,
                                      const lk_tangent_options *options);

#ifdef LIGHTKIT_IMPLEMENTATION

typedef struct lki_tangent_job {
    lki_rings rings;
    lk_vec4 *tangents;
    float right_handed_w;
} lki_tangent_job;

#endif /* LIGHTKIT_IMPLEMENTATION */
