/* The operators that C++ users get. Every value here is exact in float. */
#include "check.h"
#include "lightkit.h"

#include <initializer_list>
#include <type_traits>

template <typename T> static bool is(const T &value, std::initializer_list<float> expected) {
    float actual[sizeof(T) / sizeof(float)];
    memcpy(actual, &value, sizeof actual);
    size_t i = 0;
    for (const float component : expected)
        if (i < sizeof(T) / sizeof(float) && actual[i++] != component) return false;
    return i == sizeof(T) / sizeof(float);
}

/* a starts (8, 12, 20, 24) and b (2, 4, 4, 12); shorter vectors are compared as far as they go. */
template <typename T> static void check_vector_operators(T a, T b) {
    static_assert(std::is_standard_layout<T>::value && std::is_trivially_copyable<T>::value, "a C struct");
    CHECK(is(a + b, {10, 16, 24, 36}));
    CHECK(is(a - b, {6, 8, 16, 12}));
    CHECK(is(a * b, {16, 48, 80, 288}));
    CHECK(is(a / b, {4, 3, 5, 2}));
    CHECK(is(-b, {-2, -4, -4, -12}));
    CHECK(is(b * 3, {6, 12, 12, 36}));
    CHECK(is(3 * b, {6, 12, 12, 36}));
    CHECK(is(a / 4, {2, 3, 5, 6}));
    CHECK(is(a += b, {10, 16, 24, 36}));
    CHECK(is(a *= 2, {20, 32, 48, 72}));
    CHECK(is(a -= b, {18, 28, 44, 60}));
    CHECK(is(a /= 2, {9, 14, 22, 30}));
    CHECK(is(a, {9, 14, 22, 30}));
}

TEST(vector_operators_work_component_by_component) {
    check_vector_operators(lk_vec2{8, 12}, lk_vec2{2, 4});
    check_vector_operators(lk_vec3{8, 12, 20}, lk_vec3{2, 4, 4});
    check_vector_operators(lk_vec4{8, 12, 20, 24}, lk_vec4{2, 4, 4, 12});
}

TEST(quaternion_operators_are_the_hamilton_product_and_rotation) {
    const lk_quat i = {1, 0, 0, 0}, j = {0, 1, 0, 0};
    CHECK(is(i * j, {0, 0, 1, 0}));
    CHECK(is(j * i, {0, 0, -1, 0}));
    CHECK(is(i * lk_vec3{1, 2, 3}, {1, -2, -3}));
}

TEST(matrix_operators_apply_the_right_hand_side_first) {
    const lk_mat4 move = lk_mat4_translate({1, 2, 3}), stretch = lk_mat4_scale({2, 3, 4});
    CHECK(is(move * stretch * lk_vec4{1, 1, 1, 1}, {3, 5, 7, 1}));
    CHECK(is(stretch * move * lk_vec4{1, 1, 1, 1}, {4, 9, 16, 1}));
    const lk_mat3 swap_xy = {{{0, 1, 0}, {1, 0, 0}, {0, 0, 1}}}, double_x = {{{2, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    CHECK(is(swap_xy * double_x * lk_vec3{1, 3, 5}, {3, 2, 5}));
}
