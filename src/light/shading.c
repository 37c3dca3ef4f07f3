#include "light/shading.kernels.h"

LK_API lk_result lk_shade_points(lk_vec3 *colors, lk_material material, const lk_light *lights, size_t light_count,
                                 lk_stream positions, lk_stream normals, size_t count, lk_vec3 eye) {
    if (count == 0) return LK_OK;
    if (!colors || (light_count > 0 && !lights)) return LK_ERROR_ARGUMENT;
    if (!lki_stream_is_valid(positions, 3) || !lki_stream_is_valid(normals, 3)) return LK_ERROR_ARGUMENT;
    positions = lki_stream_resolve(positions, 3);
    normals = lki_stream_resolve(normals, 3);
    for (size_t i = 0; i < count;) {
        i += lki_kernel(lki_shade_points)(colors + i, &material, lights, light_count, lki_stream_from(positions, i),
                                          lki_stream_from(normals, i), count - i, &eye);
        for (const size_t end = lki_group_end(i, count); i < end; i++)
            colors[i] = lk_shade(material, lights, light_count, lki_stream_vec3(positions, i),
                                 lki_stream_vec3(normals, i), eye);
    }
    return LK_OK;
}
