#pragma once

// All that W+W- events need. Other processes, LHAPDF grids, the toy model, the built-in shower,
// HepMC3 and the analysis have headers of their own, so that a program compiles only what it uses.

#include "mcnlo/core/version.hpp"
#include "mcnlo/io/lhe_writer.hpp"
#include "mcnlo/matching/matched.hpp"
#include "mcnlo/pdf/builtin_density.hpp"
#include "mcnlo/process/ww.hpp"
#include "mcnlo/sampling/generator.hpp"
#include "mcnlo/shower/herwig6_shower.hpp"
#include "mcnlo/shower/herwig7_shower.hpp"
#include "mcnlo/shower/pythia8_shower.hpp"
#include "mcnlo/subtraction/standard_subtraction.hpp"
#include "mcnlo/subtraction/zeta_subtraction.hpp"
