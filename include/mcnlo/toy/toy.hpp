#pragma once

#include "mcnlo/sampling/generator.hpp"
#include "mcnlo/toy/calculation.hpp"
#include "mcnlo/toy/closed_form.hpp"
#include "mcnlo/toy/event.hpp"
#include "mcnlo/toy/fixed_order.hpp"
#include "mcnlo/toy/matching.hpp"
#include "mcnlo/toy/model.hpp"
#include "mcnlo/toy/scheme.hpp"
#include "mcnlo/toy/shower.hpp"
#include "mcnlo/toy/spectra.hpp"
