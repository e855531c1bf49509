/* `combine` of hashing.pxd for eight features at once, on the processors that have AVX2. */

#include "lanes.h"

#if defined(__x86_64__)

#define ODD_LANES 0xAA      /* as a mask */
#define ODD_LANES_DOWN 0xF5 /* as a shuffle */

typedef uint32_t Lanes __attribute__((vector_size(4 * LANES), aligned(4), may_alias));

/* AVX2 cannot multiply 64-bit numbers, so each is held as two halves. */
typedef struct {
    Lanes high, low;
} Halves;

AVX2 static inline Lanes high_product(Lanes x, uint32_t factor) {
    __m256i factors = _mm256_set1_epi32(factor);
    __m256i even = _mm256_mul_epu32((__m256i)x, factors);
    __m256i odd = _mm256_mul_epu32(_mm256_shuffle_epi32((__m256i)x, ODD_LANES_DOWN), factors);
    return (Lanes)_mm256_blend_epi32(_mm256_shuffle_epi32(even, ODD_LANES_DOWN), odd, ODD_LANES);
}

/* (x ^ (x >> shift)) * factor */
AVX2 static inline Halves mix(Halves x, int shift, uint64_t factor) {
    uint32_t factor_high = factor >> 32, factor_low = (uint32_t)factor;
    Lanes low = x.low ^ (x.low >> shift | x.high << (32 - shift)), high = x.high ^ x.high >> shift;
    return (Halves){high_product(low, factor_low) + low * factor_high + high * factor_low, low * factor_low};
}

/* `extend` of templates.pyx, which rounds `count` up to whole lanes. A true comparison gives -1. */
AVX2 static void extend_in_lanes(const uint32_t* hashes, const uint32_t* values, const int* atoms, int count,
                                 uint32_t* extended) {
    for (int index = 0; index < count; index += LANES) {
        const int* at = atoms + index;
        Halves pair = {
            *(const Lanes*)(hashes + index),
            {values[at[0]], values[at[1]], values[at[2]], values[at[3]],
             values[at[4]], values[at[5]], values[at[6]], values[at[7]]},
        };
        Lanes absent = (Lanes)((pair.high == 0) | (pair.low == 0));
        Lanes hash = mix(mix(pair, 30, 0xBF58476D1CE4E5B9ULL), 27, 0x94D049BB133111EBULL).high;
        hash ^= hash >> 31;
        hash -= (Lanes)(hash == 0);
        *(Lanes*)(extended + index) = hash & ~absent;
    }
}

#else

#define extend_in_lanes(...)

#endif
