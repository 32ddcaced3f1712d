// Matched and fixed-order calculations.

#include "mcnlo/matching/check_limits-inl.hpp"
#include "mcnlo/matching/matched-inl.hpp"
#include "mcnlo/process/any_qcd_process-inl.hpp"
#include "mcnlo/subtraction/fixed_order-inl.hpp"
