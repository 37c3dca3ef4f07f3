/* The normals of a mesh's fragment, for its whole pixel or a quarter of it. */
layout(location = 1) in vec3 normal; /* this and the tangent: in model space, and not normalised */
layout(location = 2) in vec4 tangent;
layout(location = 6) flat in mat3 to_world;

/* Unit vectors in the world, before and after the normal map, and the roughness that the map's level has lost. */
struct Normals {
    vec3 unmapped, mapped;
    float lost_roughness;
};

/* How things change from one pixel to the next, rightwards and downwards. */
struct Footprint {
    mat2 map_uv;
    mat2x3 normal;
    vec3 mapped_dx, mapped_dy;
};

Normals normals_from(vec3 interpolated, vec4 texel) {
    vec3 unmapped = lk_normal_transform(to_world, interpolated);
    float strength = MAP(MAP_NORMAL).strength * frame.look.normal_strength;
    if (!HAS_MAP(MAP_NORMAL) || frame.look.no_normal_map || strength == 0.0) return Normals(unmapped, unmapped, 0.0);
    if (frame.look.normal_map_as_srgb) texel.rgb = lk_color_from_srgb(texel.rgb);
    bool down = frame.look.green == GREEN_DOWN || (frame.look.green == GREEN_AUTO && material.looks_y_down);
    vec3 decoded = lk_normal_map_decode(texel.rgb, strength, down ? LK_GREEN_DOWN : LK_GREEN_UP);
    vec3 mapped = HAS_FEATURE(FEATURE_OBJECT_NORMALS)
                      ? lk_normal_transform(to_world, mix(lk_vec3_normalize(interpolated), 2.0 * texel.rgb - 1.0, strength))
                      : lk_normal_map_apply(to_world, interpolated, tangent, decoded);
    return Normals(unmapped, mapped, texel.a * sqrt(abs(strength)));
}

Normals normals_of_pixel() { return normals_from(normal, TEXEL(MAP_NORMAL)); }

Footprint pixel_footprint(Normals normals) {
    vec2 at = map_uv(MAP(MAP_NORMAL));
    return Footprint(mat2(dFdx(at), dFdy(at)), mat2x3(dFdx(normal), dFdy(normal)),
                     dFdx(normals.mapped), dFdy(normals.mapped));
}

/* The map's filter is twice as wide as the steps that it is given. */
Normals normals_of_quarter(Footprint pixel, int quarter) {
    vec2 offset = 0.5 * vec2(quarter & 1, quarter >> 1) - 0.25, at = map_uv(MAP(MAP_NORMAL)) + pixel.map_uv * offset;
    vec4 texel = vec4(1.0);
    if (HAS_MAP(MAP_NORMAL))
        texel = filtered_texel(IMAGE(MAP_NORMAL), at, 0.25 * pixel.map_uv[0], 0.25 * pixel.map_uv[1], is_covered());
    return normals_from(normal + pixel.normal * offset, texel);
}
