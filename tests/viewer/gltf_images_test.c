#include "viewer/import_support.h"

TEST(gltf_images_that_name_the_same_bytes_are_one_texture) {
    REQUIRE(import_text(
        "shared.gltf",
        "{\"asset\":{\"version\":\"2.0\"},\"scenes\":[{\"nodes\":[0]}],\"nodes\":[{\"mesh\":0}],"
        "\"meshes\":[{\"primitives\":[{\"attributes\":{\"POSITION\":0},\"material\":0}]}],"
        "\"accessors\":[{\"bufferView\":0,\"componentType\":5126,\"type\":\"VEC3\",\"count\":3}],"
        "\"buffers\":[{\"byteLength\":36,\"uri\":\"data:;base64,AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAgD8AAAAA\"}],"
        "\"bufferViews\":[{\"buffer\":0,\"byteLength\":36},{\"buffer\":0,\"byteLength\":36},{\"buffer\":0,\"byteLength\":8}],"
        "\"images\":[{\"bufferView\":0},{\"bufferView\":0},{\"bufferView\":1},{\"bufferView\":2}],"
        "\"textures\":[{\"source\":0},{\"source\":1},{\"source\":2},{\"source\":3}],"
        "\"materials\":[{\"pbrMetallicRoughness\":{\"baseColorTexture\":{\"index\":0}},\"normalTexture\":{\"index\":1},"
        "\"emissiveTexture\":{\"index\":2},\"occlusionTexture\":{\"index\":3}}]}"));
    const Map *maps = loaded.materials[0].maps;
    REQUIRE(loaded.texture_count == 2);
    CHECK(maps[MAP_NORMAL].texture == maps[MAP_COLOR].texture && maps[MAP_EMISSIVE].texture == maps[MAP_COLOR].texture);
    CHECK_EQUAL(loaded.textures[maps[MAP_OCCLUSION].texture].encoded_size, 8);
}
