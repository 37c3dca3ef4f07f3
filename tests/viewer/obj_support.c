#include "obj_support.h"

obj_outcome obj;

void obj_forget(void) { model_free(&obj.read); }

bool obj_load_path(const char *path) {
    obj_forget();
    return model_read(&obj.read, path, test_report_start(&obj.said));
}

bool obj_load_bytes(const void *bytes, size_t size) {
    return obj_load_path(temporary_file("obj/model.obj", bytes, size));
}
bool obj_load(const char *text) { return obj_load_bytes(text, strlen(text)); }

bool obj_load_quietly(const char *text) {
    if (obj_load(text) && obj.said.report.warning_count == 0) return true;
    check_context("%.200s%.200s", obj.said.report.error, obj.said.warnings);
    return false;
}

size_t obj_triangle_count(void) {
    size_t count = 0;
    for (size_t i = 0; i < obj.read.mesh_count; i++) count += obj.read.meshes[i].index_count / 3;
    return count;
}

double obj_area(void) {
    double area = 0;
    for (const ModelMesh *each = obj.read.meshes; each < obj.read.meshes + obj.read.mesh_count; each++) {
        for (const uint32_t *corner = each->indices; corner < each->indices + each->index_count; corner += 3) {
            const lk_vec3 a = each->positions[corner[0]], b = each->positions[corner[1]],
                          c = each->positions[corner[2]];
            area += lk_vec3_length(lk_vec3_cross(lk_vec3_sub(b, a), lk_vec3_sub(c, a))) / 2;
        }
    }
    return area;
}

bool is_near(lk_vec3 actual, double x, double y, double z) {
    return fabs(actual.x - x) < 1e-6 && fabs(actual.y - y) < 1e-6 && fabs(actual.z - z) < 1e-6;
}
