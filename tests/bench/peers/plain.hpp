// What the loops with no library share.
#pragma once

#include <cmath>
#include <cstring>

#include "peers.hpp"

template <typename T> struct Triple { T x, y, z; };

using Vector = Triple<float>;

template <typename T, size_t N> struct Rows {
    T at[N][N];

    explicit Rows(const T *numbers) {
        std::memcpy(at, numbers, sizeof at);
    }
    T linear(size_t row, Triple<T> v) const {
        return at[row][0] * v.x + at[row][1] * v.y + at[row][2] * v.z;
    }
    // The translation comes first, so that every product fuses with an addition.
    T affine(size_t row, Triple<T> p) const {
        return at[row][3] + at[row][0] * p.x + at[row][1] * p.y + at[row][2] * p.z;
    }
    Triple<T> point(Triple<T> p) const {
        return {affine(0, p), affine(1, p), affine(2, p)};
    }
    Triple<T> normal(Triple<T> n) const {
        const Triple<T> v = {linear(0, n), linear(1, n), linear(2, n)};
        const T scale = 1 / std::sqrt(v.x * v.x + v.y * v.y + v.z * v.z);
        return {v.x * scale, v.y * scale, v.z * scale};
    }
};
