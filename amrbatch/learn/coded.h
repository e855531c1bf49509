/* Summing the weights of coded.pyx over spans: runs of LANES slots in the row of each feature. */

#include "lanes.h"

typedef int8_t Codes __attribute__((vector_size(LANES), aligned(1), may_alias));
typedef int16_t Levels __attribute__((vector_size(2 * LANES)));
typedef int32_t WideLevels __attribute__((vector_size(4 * LANES)));
typedef float Sums __attribute__((vector_size(4 * LANES), aligned(4), may_alias));

/* For any processor. */
static void sum_spans(const int8_t* codes, float step, uint32_t mask, const uint32_t* features,
                      int n_features, const int* starts, int count, float* sums) {
    for (int span = 0; span < count; span++) {
        Sums total = {0};
        for (int feature = 0; feature < n_features; feature++) {
            const int8_t* row = codes + (features[feature] & mask);
            Levels code = __builtin_convertvector(*(const Codes*)(row + starts[span]), Levels);
            Levels sign = code >> 15, level = code * ((code ^ sign) - sign);
            total += __builtin_convertvector(__builtin_convertvector(level, WideLevels), Sums) * step;
        }
        ((Sums*)sums)[span] = total;
    }
}

#if defined(__x86_64__)

#define MOST_SPANS 7 /* whose totals and addresses fit into the registers */

/* `count` is a constant wherever this is inlined, so the loops over spans are unrolled. */
AVX2 __attribute__((always_inline)) static inline void sum_few_spans(
    const int8_t* codes, float step, uint32_t mask, const uint32_t* features, int n_features,
    const int* starts, int count, float* sums) {
    __m256 totals[MOST_SPANS];
    for (int span = 0; span < count; span++) totals[span] = _mm256_setzero_ps();
    for (int feature = 0; feature < n_features; feature++) {
        const int8_t* row = codes + (features[feature] & mask);
        for (int span = 0; span < count; span++) {
            __m256i code = _mm256_cvtepi8_epi32(_mm_loadl_epi64((const __m128i*)(row + starts[span])));
            /* The upper 16 bits of a size are zero, so this is just code * |code|. */
            __m256i level = _mm256_madd_epi16(code, _mm256_abs_epi32(code));
            totals[span] += _mm256_cvtepi32_ps(level) * step;
        }
    }
    for (int span = 0; span < count; span++) _mm256_storeu_ps(sums + LANES * span, totals[span]);
}

/* The same with AVX2, several spans at once. */
AVX2 static void sum_spans_in_lanes(const int8_t* codes, float step, uint32_t mask, const uint32_t* features,
                                    int n_features, const int* starts, int count, float* sums) {
#define SUM(few) sum_few_spans(codes, step, mask, features, n_features, starts, few, sums); break
    for (; count > 0; count -= MOST_SPANS, starts += MOST_SPANS, sums += LANES * MOST_SPANS) {
        switch (count) {
            case 1: SUM(1);
            case 2: SUM(2);
            case 3: SUM(3);
            case 4: SUM(4);
            case 5: SUM(5);
            case 6: SUM(6);
            default: SUM(MOST_SPANS);
        }
    }
#undef SUM
}

#else

#define sum_spans_in_lanes(...)

#endif
