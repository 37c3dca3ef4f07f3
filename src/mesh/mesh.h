/* Meshes: lk_mesh owns its vertices, in one fixed layout that is ready for a vertex buffer. */

typedef struct lk_vertex {
    lk_vec3 position, normal;
    lk_vec2 uv;
    lk_vec4 tangent;
} lk_vertex;

/* An indexed triangle mesh that owns its two arrays, which come from LK_MALLOC. All zero is an empty mesh. */
typedef struct lk_mesh {
    lk_vertex *vertices;
    size_t vertex_count;
    uint32_t *indices;
    size_t index_count;
} lk_mesh;

/* Functions that make a mesh overwrite *mesh without reading it. Release it with lk_mesh_free. */
LK_API void lk_mesh_free(lk_mesh *mesh);
LK_API lk_result lk_mesh_copy(lk_mesh *copy, const lk_mesh *mesh);

/* One mesh with the vertices and triangles of `count` meshes, in their order. */
LK_API lk_result lk_mesh_join(lk_mesh *joined, const lk_mesh *meshes, size_t count);

/* A view of a mesh for the functions above. It lasts until the mesh changes. */
LK_API lk_geometry lk_mesh_geometry(const lk_mesh *mesh);

/* Both store their result in the mesh, and split only the vertices that need two values. After new normals,
 * generate the tangents again: until then they are merely kept perpendicular. */
LK_API lk_result lk_mesh_generate_normals(lk_mesh *mesh, const lk_normal_options *options);
LK_API lk_result lk_mesh_generate_tangents(lk_mesh *mesh, const lk_tangent_options *options);

typedef struct lk_mesh_options {
    lk_normal_options normals;   /* used if the geometry has none */
    lk_tangent_options tangents; /* its scratch is not used */
} lk_mesh_options;

/* Copies your streams. Missing normals are generated, missing UVs are zero, and tangents are generated. */
LK_API lk_result lk_mesh_from_geometry(lk_mesh *mesh, const lk_geometry *geometry, const lk_mesh_options *options);

/* The same from faces, as lk_split_face_tangents treats them. Smoothing groups are one per face, and no scratch is
 * used. */
LK_API lk_result lk_mesh_from_faces(lk_mesh *mesh, const lk_geometry *geometry, lk_faces faces,
                                    const lk_mesh_options *options);

/* The box around the finite vertices that triangles use; all zero if there are none. */
LK_API lk_result lk_mesh_bounds(lk_bounds *bounds, const lk_mesh *mesh);

/* The summed area of the finite triangles. */
LK_API lk_result lk_mesh_area(double *area, const lk_mesh *mesh);

/* Writes index_count 16-bit indices, or gives LK_ERROR_TOO_LARGE if one is 65535 (primitive restart) or more. */
LK_API lk_result lk_mesh_indices16(uint16_t *indices, const lk_mesh *mesh);

#ifdef LIGHTKIT_IMPLEMENTATION

typedef struct lki_triangle {
    const lk_vertex *corner[3];
    bool is_finite;             /* its positions are; if not, the rest is zero */
    lki_double3 ab, ac, normal; /* the normal is twice as long as the area */
} lki_triangle;

#endif /* LIGHTKIT_IMPLEMENTATION */
