/* Numbers in files, which may lie at any address and have either byte order. */
#ifndef LKVIEW_BASE_BYTES_H
#define LKVIEW_BASE_BYTES_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef enum NumberType {
    NUMBER_INT8,
    NUMBER_UINT8,
    NUMBER_INT16,
    NUMBER_UINT16,
    NUMBER_INT32,
    NUMBER_UINT32,
    NUMBER_FLOAT,
    NUMBER_DOUBLE,
    NUMBER_TYPE_COUNT
} NumberType;

static inline size_t number_type_size(NumberType type) {
    return type == NUMBER_DOUBLE ? 8 : type == NUMBER_FLOAT ? 4 : (size_t)1 << type / 2;
}

/* Little-endian. */
static inline uint16_t bytes_uint16(const void *at) {
    const uint8_t *bytes = at;
    return (uint16_t)(bytes[0] | bytes[1] << 8);
}
static inline uint32_t bytes_uint32(const void *at) {
    const uint8_t *bytes = at;
    return (uint32_t)bytes[3] << 24 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[1] << 8 | bytes[0];
}
static inline uint64_t bytes_uint64(const void *at) {
    return (uint64_t)bytes_uint32((const uint8_t *)at + 4) << 32 | bytes_uint32(at);
}

static inline float bytes_float(const void *at) {
    const uint32_t bits = bytes_uint32(at);
    float value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline double bytes_number(const void *at, NumberType type) {
    if (type == NUMBER_FLOAT) return (double)bytes_float(at);
    if (type == NUMBER_INT32) return (int32_t)bytes_uint32(at);
    if (type == NUMBER_UINT32) return bytes_uint32(at);
    if (type == NUMBER_UINT8) return *(const uint8_t *)at;
    if (type == NUMBER_INT8) return *(const int8_t *)at;
    if (type == NUMBER_UINT16) return bytes_uint16(at);
    if (type == NUMBER_INT16) return (int16_t)bytes_uint16(at);
    const uint64_t bits = bytes_uint64(at);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline double bytes_big_endian_number(const void *at, NumberType type) {
    uint8_t reversed[8] = {0};
    for (size_t i = 0, size = number_type_size(type); i < size; i++) reversed[i] = ((const uint8_t *)at)[size - 1 - i];
    return bytes_number(reversed, type);
}

#endif
