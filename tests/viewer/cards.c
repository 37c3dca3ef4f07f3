#include "viewer/cards.h"

#include <stdlib.h>

card_buffer card_data(void) {
    return (card_buffer){.positions = {{-1, -1, 0}, {1, -1, 0}, {1, 1, 0}, {-1, 1, 0}},
                         .normals = {{0, 0, 1}, {0, 0, 1}, {0, 0, 1}, {0, 0, 1}},
                         .uvs = {{0, 1}, {1, 1}, {1, 0}, {0, 0}},
                         .tangents = {{1, 0, 0, 1}, {1, 0, 0, 1}, {1, 0, 0, 1}, {1, 0, 0, 1}},
                         .mirrored_uvs = {{1, 1}, {0, 1}, {0, 0}, {1, 0}},
                         .mirrored_tangents = {{-1, 0, 0, -1}, {-1, 0, 0, -1}, {-1, 0, 0, -1}, {-1, 0, 0, -1}},
                         .colors = {{0.5f, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 1, 1}},
                         .short_uvs = {{0, 65535}, {65535, 65535}, {65535, 0}, {0, 0}},
                         .byte_uvs = {{0, 255}, {255, 255}, {255, 0}, {0, 0}},
                         .indices = {0, 1, 2, 0, 2, 3}};
}

static void to_base64(char *text, const uint8_t *bytes, size_t size) {
    static const char letters[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t bit = 0; bit < 8 * size; bit += 6) {
        const unsigned pair = (unsigned)bytes[bit / 8] << 8 | (bit / 8 + 1 < size ? bytes[bit / 8 + 1] : 0);
        *text++ = letters[pair >> (10 - bit % 8) & 63];
    }
    memset(text, '=', (3 - size % 3) % 3);
}

size_t gltf_card_text(char text[SAMPLE_SIZE], gltf_card card) {
    static const struct {
        int component, size, stride;
        const char *type;
    } layout[] = {{5126, 48, 12, "VEC3"}, {5126, 48, 12, "VEC3"}, {5126, 32, 8, "VEC2"},
                  {5126, 64, 16, "VEC4"}, {5126, 32, 8, "VEC2"},  {5126, 64, 16, "VEC4"},
                  {5126, 48, 12, "VEC3"}, {5123, 16, 4, "VEC2"},  {5121, 16, 4, "VEC2"}};
    char views[2048] = "", accessors[2048] = "";
    int offset = 0;
    for (int i = 0; i < 9; offset += layout[i++].size) {
        snprintf(strchr(views, 0), 100, "{'buffer':0,'byteOffset':%d,'byteLength':%d,'byteStride':%d},", offset,
                 layout[i].size, layout[i].stride);
        snprintf(strchr(accessors, 0), 100,
                 "{'bufferView':%d,'componentType':%d,'count':4,'type':'%s','normalized':%s},", i, layout[i].component,
                 layout[i].type, layout[i].component == 5126 ? "false" : "true");
    }
    char data[2048] = "";
    to_base64(data, card.data, card.data_size);
    const int size = snprintf(
        text, SAMPLE_SIZE,
        "{'asset':{'version':'2.0'},%s'scene':0,'scenes':[{'nodes':[0]}],\n'nodes':[%s],\n"
        "'meshes':[{%s'primitives':[{'attributes':{'POSITION':0%s},%s,'material':0}%s]}],\n"
        "'materials':[{%s}],'images':[%s],\n'samplers':[{'wrapS':33071,'wrapT':33648}%s],"
        "'textures':[{'source':0},{'source':1},{'source':0,'sampler':0}%s],\n"
        "'buffers':[{%s'byteLength':%zu},{'uri':'data:application/octet-stream;base64,%s'},{}],"
        "'bufferViews':[%s{'buffer':0,'byteOffset':%d,'byteLength':12},{'buffer':1,'byteLength':%zu}%s],\n"
        "'accessors':[%s{'bufferView':9,'componentType':5123,'count':6,'type':'SCALAR'},"
        "{'bufferView':3,'componentType':5126,'count':1,'type':'MAT4'}%s]}",
        text_or(card.more, ""), text_or(card.nodes, "{'mesh':0}"), text_or(card.mesh, ""),
        text_or(card.attributes, ",'NORMAL':1,'TEXCOORD_0':2"), text_or(card.indices, "'indices':9"),
        text_or(card.primitives, ""), text_or(card.material, ""),
        text_or(card.images, "{'uri':'card%20color.png'},{'uri':'card-normal.png'}"), text_or(card.samplers, ""),
        text_or(card.textures, ""), text_or(card.buffer, "'uri':'card.bin',"), sizeof(card_buffer), data, views, offset,
        card.data_size, text_or(card.views, ""), accessors, text_or(card.accessors, ""));
    for (char *quote = text; (quote = strchr(quote, '\''));) *quote = '"';
    return (size_t)size;
}

const char *write_gltf_card(gltf_card card) {
    char text[SAMPLE_SIZE];
    const card_buffer data = card_data();
    temporary_file("cards/card.bin", &data, sizeof data);
    return temporary_file("cards/card.gltf", text, gltf_card_text(text, card));
}

size_t glb_card_bytes(char bytes[2 * SAMPLE_SIZE], gltf_card card) {
    const card_buffer data = card_data();
    card.buffer = "";
    uint32_t length = (uint32_t)gltf_card_text(bytes + 20, card);
    while (length % 4) bytes[20 + length++] = ' ';
    const uint32_t total = 28 + length + (uint32_t)sizeof data;
    const uint32_t header[] = {0x46546c67, 2, total, length, 0x4e4f534a}, chunk[] = {sizeof data, 0x004e4942};
    memcpy(bytes, header, sizeof header);
    memcpy(bytes + 20 + length, chunk, sizeof chunk);
    memcpy(bytes + 28 + length, &data, sizeof data);
    return total;
}

const char ply_card[] =
    "ply\nformat ascii 1.0\ncomment TextureFile card color.png\nelement vertex 4\n"
    "property float x\nproperty float y\nproperty float z\n"
    "element face 1\nproperty list uchar int vertex_indices\nproperty list uchar float texcoord\nend_header\n"
    "-1 -1 0\n1 -1 0\n1 1 0\n-1 1 0\n4 0 1 2 3 8 0 0 1 0 1 1 0 1\n";

const char stl_card[] =
    "solid card\n"
    "facet normal 0 0 1\nouter loop\nvertex -1 -1 0\nvertex 1 -1 0\nvertex 1 1 0\nendloop\nendfacet\n"
    "facet normal 0 0 1\nouter loop\nvertex -1 -1 0\nvertex 1 1 0\nvertex -1 1 0\nendloop\nendfacet\n"
    "endsolid card\n";

/* In inches with Z up, neither of which may move it. */
const char collada_card[] =
    "<?xml version='1.0'?>\n<COLLADA xmlns='http://www.collada.org/2005/11/COLLADASchema' version='1.4.1'>\n"
    "<asset><unit meter='0.0254'/><up_axis>Z_UP</up_axis></asset>\n"
    "<library_images><image id='c'><init_from>card%20color.png</init_from></image>"
    "<image id='n'><init_from>card-normal.png</init_from></image></library_images>\n"
    "<library_effects><effect id='e'><profile_COMMON><technique sid='t'><blinn>"
    "<diffuse><texture texture='c' texcoord='CHANNEL1'/></diffuse>"
    "<specular><color>0.25 0.25 0.25 1</color></specular><shininess><float>20</float></shininess></blinn>"
    "<extra><technique profile='FCOLLADA'><bump><texture texture='n' texcoord='CHANNEL1'/></bump></technique></extra>"
    "</technique></profile_COMMON></effect></library_effects>\n"
    "<library_materials><material id='m'><instance_effect url='#e'/></material></library_materials>\n"
    "<library_geometries><geometry id='g'><mesh>\n"
    "<source id='p'><float_array id='pa' count='12'>-1 -1 0 1 -1 0 1 1 0 -1 1 0</float_array><technique_common>"
    "<accessor source='#pa' count='4' stride='3'><param name='X' type='float'/><param name='Y' type='float'/>"
    "<param name='Z' type='float'/></accessor></technique_common></source>\n"
    "<source id='u'><float_array id='ua' count='8'>0 0 1 0 1 1 0 1</float_array><technique_common>"
    "<accessor source='#ua' count='4' stride='2'><param name='S' type='float'/><param name='T' type='float'/>"
    "</accessor></technique_common></source>\n"
    "<vertices id='v'><input semantic='POSITION' source='#p'/></vertices>\n"
    "<polylist material='s' count='1'><input semantic='VERTEX' source='#v' offset='0'/>"
    "<input semantic='TEXCOORD' source='#u' offset='0' set='0'/><vcount>4</vcount><p>0 1 2 3</p></polylist>\n"
    "</mesh></geometry></library_geometries>\n"
    "<library_visual_scenes><visual_scene id='w'><node><instance_geometry url='#g'><bind_material><technique_common>"
    "<instance_material symbol='s' target='#m'/></technique_common></bind_material></instance_geometry></node>"
    "</visual_scene></library_visual_scenes>\n<scene><instance_visual_scene url='#w'/></scene>\n</COLLADA>\n";

const char fbx_card[] =
    "; FBX 7.4.0 project file\nFBXHeaderExtension: {\nFBXVersion: 7400\n}\n"
    "GlobalSettings: {\nProperties70: {\nP: \"UnitScaleFactor\", \"double\", \"Number\", \"\",2.54\n}\n}\nObjects: {\n"
    "Geometry: 1, \"Geometry::card\", \"Mesh\" {\nVertices: *12 {\na: -1,-1,0,1,-1,0,1,1,0,-1,1,0\n}\n"
    "PolygonVertexIndex: *4 {\na: 0,1,2,-4\n}\n"
    "LayerElementUV: 0 {\nMappingInformationType: \"ByPolygonVertex\"\nReferenceInformationType: \"Direct\"\n"
    "UV: *8 {\na: 0,0,1,0,1,1,0,1\n}\n}\n"
    "LayerElementMaterial: 0 {\nMappingInformationType: \"AllSame\"\nReferenceInformationType: \"IndexToDirect\"\n"
    "Materials: *1 {\na: 0\n}\n}\n"
    "Layer: 0 {\nLayerElement: {\nType: \"LayerElementUV\"\nTypedIndex: 0\n}\n"
    "LayerElement: {\nType: \"LayerElementMaterial\"\nTypedIndex: 0\n}\n}\n}\n"
    "Model: 2, \"Model::card\", \"Mesh\" {\n}\n"
    "Material: 3, \"Material::paint\", \"\" {\nShadingModel: \"phong\"\nProperties70: {\n"
    "P: \"DiffuseColor\", \"Color\", \"\", \"A\",0,0,0\nP: \"SpecularColor\", \"Color\", \"\", \"A\",0.5,0.5,0.5\n"
    "P: \"SpecularFactor\", \"Number\", \"\", \"A\",0.5\nP: \"ShininessExponent\", \"Number\", \"\", \"A\",20\n}\n}\n"
    "Texture: 4, \"Texture::color\", \"\" {\nRelativeFilename: \"C:\\art\\Card Color.png\"\n}\n"
    "Texture: 5, \"Texture::normal\", \"\" {\nRelativeFilename: \"card-normal.png\"\n}\n}\n"
    "Connections: {\nC: \"OO\",2,0\nC: \"OO\",1,2\nC: \"OO\",3,2\nC: \"OP\",4,3, \"DiffuseColor\"\nC: \"OP\",5,3, \"NormalMap\"\n}\n";

size_t binary_ply_card(char *bytes, bool big_endian, const char *newline) {
    const char *const lines[] = {"ply",
                                 big_endian ? "format binary_big_endian 1.0" : "format binary_little_endian 1.0",
                                 "element vertex 4",
                                 "property uchar flags",
                                 "property double x",
                                 "property float y",
                                 "property short z",
                                 "element face 1",
                                 "property list uchar ushort vertex_indices",
                                 "end_header"};
    size_t size = 0;
    for (size_t i = 0; i < sizeof lines / sizeof *lines; i++)
        size += (size_t)sprintf(bytes + size, "%s%s", lines[i], newline);
    memset(bytes + size, 0, 4 * 15 + 9);
    for (size_t i = 0; i < 4; i++, size += 15) {
        bytes[size] = '\n';
        bytes[size + (big_endian ? 1 : 8)] = (char)(i == 1 || i == 2 ? 0x3f : 0xbf);
        bytes[size + (big_endian ? 2 : 7)] = (char)0xf0;
        bytes[size + (big_endian ? 9 : 12)] = (char)(i >= 2 ? 0x3f : 0xbf);
        bytes[size + (big_endian ? 10 : 11)] = (char)0x80;
    }
    bytes[size] = 4;
    for (size_t i = 0; i < 4; i++) bytes[size + 1 + 2 * i + big_endian] = (char)i;
    return size + 9;
}

size_t binary_stl_card(char *bytes, const char *title) {
    const card_buffer data = card_data();
    memset(bytes, 0, 300);
    snprintf(bytes, 80, "%s", title);
    bytes[80] = 2;
    for (size_t i = 0; i < 6; i++)
        memcpy(bytes + 96 + 50 * (i / 3) + 12 * (i % 3), data.positions[data.indices[i]], 12);
    return 184;
}

const char *edited(const char *text, const char *old, const char *replacement) {
    static char copies[2][SAMPLE_SIZE];
    static int turn;
    const char *at = strstr(text, old);
    if (!at) return "the text to replace is not there";
    turn = !turn;
    char result[SAMPLE_SIZE];
    snprintf(result, sizeof result, "%.*s%s%s", (int)(at - text), text, replacement, at + strlen(old));
    memcpy(copies[turn], result, sizeof result);
    return copies[turn];
}

size_t from_hex(uint8_t *bytes, const char *digits) {
    const size_t size = strlen(digits) / 2;
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)strtoul((const char[]){digits[2 * i], digits[2 * i + 1], 0}, NULL, 16);
    return size;
}
