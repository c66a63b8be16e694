/* IEEE 754 half floats, for finite values. No branches, so loops over these vectorise. */
#ifndef LID_HALF_H
#define LID_HALF_H

#include <stdint.h>
#include <string.h>

static inline uint32_t lid_float_bits(float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline float lid_bits_float(uint32_t bits)
{
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* The exponents' biases differ by 127 - 15 = 112, and the mantissas by 13 bits. */
static inline float lid_half_to_float(uint16_t half)
{
    uint32_t sign = (half & 0x8000U) << 16;
    return lid_bits_float(sign | ((half & 0x7FFFU) << 13)) * 0x1p112f;
}

/* Rounds to the nearest half; the magnitude must be below 65,520. */
static inline uint16_t lid_float_to_half(float value)
{
    uint32_t bits = lid_float_bits(value * 0x1p-112f);
    uint32_t magnitude = ((bits & 0x7FFFFFFFU) + 0x1000U) >> 13;
    return (uint16_t)(((bits >> 16) & 0x8000U) | magnitude);
}

#endif
