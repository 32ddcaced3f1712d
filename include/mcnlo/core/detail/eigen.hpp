#pragma once

// The library includes Eigen through this header alone.

// GCC 12 takes the undefined operands of its own AVX-512 intrinsics for mistakes once Eigen's
// functions have inlined them (GCC bug 105593).
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif

// Distributions put Eigen in a folder eigen3, which is not on the compiler's own path.
#if __has_include(<Eigen/Core>)
#include <Eigen/Core>
#include <Eigen/Geometry>
#elif __has_include(<eigen3/Eigen/Core>)
#include <eigen3/Eigen/Core>
#include <eigen3/Eigen/Geometry>
#else
#error "mcnlo needs Eigen 3.4 or later: install it (libeigen3-dev), or name its folder with -I"
#endif

#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic pop
#endif

static_assert(EIGEN_VERSION_AT_LEAST(3, 4, 0), "mcnlo needs Eigen 3.4 or later");
