#include "jobs.h"

#define GLM_FORCE_INTRINSICS
#include <glm/glm.hpp>
#include <glm/gtc/matrix_inverse.hpp>
#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_aligned.hpp>

namespace {

/* GLM uses SIMD only for its aligned types. */
using mat4 = glm::aligned_mat4;

template <typename T> const T *in(const float *floats) { return reinterpret_cast<const T *>(floats); }
template <typename T> T *to(float *floats) { return reinterpret_cast<T *>(floats); }

void multiply(void *context) {
    const job j = *static_cast<const job *>(context);
    for (size_t i = 0; i < j.count; i++) to<mat4>(j.out)[i] = in<mat4>(j.a)[i] * in<mat4>(j.b)[i];
}

void inverse(void *context) {
    const job j = *static_cast<const job *>(context);
    for (size_t i = 0; i < j.count; i++) to<mat4>(j.out)[i] = glm::inverse(in<mat4>(j.a)[i]);
}

void normal_matrix(void *context) {
    const job j = *static_cast<const job *>(context);
    for (size_t i = 0; i < j.count; i++)
        to<glm::mat3>(j.out)[i] = glm::inverseTranspose(glm::mat3(in<glm::mat4>(j.a)[i]));
}

void compose(void *context) {
    const job j = *static_cast<const job *>(context);
    for (size_t i = 0; i < j.count; i++) {
        const float *trs = j.a + 10 * i;
        const glm::mat3 rotation = glm::mat3_cast(glm::quat(trs[6], trs[3], trs[4], trs[5]));
        const glm::mat3 linear(rotation[0] * trs[7], rotation[1] * trs[8], rotation[2] * trs[9]);
        glm::mat4 model(linear);
        model[3] = glm::vec4(trs[0], trs[1], trs[2], 1);
        to<glm::mat4>(j.out)[i] = model;
        to<glm::mat3>(j.second_out)[i] = glm::inverseTranspose(linear);
    }
}

void points(void *context) {
    const job j = *static_cast<const job *>(context);
    const mat4 model = *in<mat4>(j.b);
    for (size_t i = 0; i < j.count; i++)
        to<glm::vec3>(j.out)[i] = glm::vec3(model * glm::aligned_vec4(in<glm::vec3>(j.a)[i], 1));
}

void normals(void *context) {
    const job j = *static_cast<const job *>(context);
    const glm::mat3 matrix = *in<glm::mat3>(j.b);
    for (size_t i = 0; i < j.count; i++) to<glm::vec3>(j.out)[i] = glm::normalize(matrix * in<glm::vec3>(j.a)[i]);
}

} // namespace

const library with_glm = {"GLM", {multiply, inverse, normal_matrix, compose, points, normals}};
