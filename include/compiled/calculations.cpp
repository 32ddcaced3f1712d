// Matched and fixed-order calculations.

#include "mcnlo/matching/matched-inl.hpp"
#include "mcnlo/subtraction/fixed_order-inl.hpp"
