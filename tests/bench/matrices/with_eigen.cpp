#include "jobs.h"

#define EIGEN_NO_DEBUG
#include <Eigen/Core>
#include <Eigen/Geometry>

namespace {

using mat4_in = Eigen::Map<const Eigen::Matrix4f, Eigen::Aligned64>;
using mat4_out = Eigen::Map<Eigen::Matrix4f, Eigen::Aligned64>;
using mat3_out = Eigen::Map<Eigen::Matrix3f>;
using vec3_in = Eigen::Map<const Eigen::Vector3f>;
using vec3_out = Eigen::Map<Eigen::Vector3f>;

/* At -O2 GCC leaves Eigen's layers of calls in place unless it is told. */
#define WHOLE __attribute__((flatten))

WHOLE void multiply(void *context) {
    const job j = *static_cast<const job *>(context);
    for (size_t i = 0; i < j.count; i++)
        mat4_out(j.out + 16 * i).noalias() = mat4_in(j.a + 16 * i) * mat4_in(j.b + 16 * i);
}

WHOLE void inverse(void *context) {
    const job j = *static_cast<const job *>(context);
    for (size_t i = 0; i < j.count; i++) mat4_out(j.out + 16 * i) = mat4_in(j.a + 16 * i).inverse();
}

WHOLE void normal_matrix(void *context) {
    const job j = *static_cast<const job *>(context);
    for (size_t i = 0; i < j.count; i++)
        mat3_out(j.out + 9 * i) = mat4_in(j.a + 16 * i).topLeftCorner<3, 3>().transpose().inverse();
}

WHOLE void compose(void *context) {
    const job j = *static_cast<const job *>(context);
    for (size_t i = 0; i < j.count; i++) {
        const float *trs = j.a + 10 * i;
        const Eigen::Matrix3f linear = Eigen::Quaternionf(trs + 3).toRotationMatrix() * vec3_in(trs + 7).asDiagonal();
        mat4_out model(j.out + 16 * i);
        model.topLeftCorner<3, 3>() = linear;
        model.topRightCorner<3, 1>() = vec3_in(trs);
        model.row(3) = Eigen::RowVector4f(0, 0, 0, 1);
        mat3_out(j.second_out + 9 * i) = linear.transpose().inverse();
    }
}

WHOLE void points(void *context) {
    const job j = *static_cast<const job *>(context);
    const Eigen::Affine3f model{Eigen::Matrix4f(mat4_in(j.b))};
    for (size_t i = 0; i < j.count; i++) vec3_out(j.out + 3 * i) = model * Eigen::Vector3f(j.a + 3 * i);
}

WHOLE void normals(void *context) {
    const job j = *static_cast<const job *>(context);
    const Eigen::Matrix3f matrix(j.b);
    for (size_t i = 0; i < j.count; i++) vec3_out(j.out + 3 * i) = (matrix * vec3_in(j.a + 3 * i)).normalized();
}

} // namespace

const library with_eigen = {"Eigen", {multiply, inverse, normal_matrix, compose, points, normals}};
