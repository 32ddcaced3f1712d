// A user asserts these concepts, so that a misspelt optional member is not ignored.

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "mcnlo/core/settings.hpp"
#include "mcnlo/pdf/any_density.hpp"
#include "mcnlo/pdf/lhapdf_grid.hpp"
#include "mcnlo/process/process.hpp"
#include "mcnlo/sampling/event_class.hpp"
#include "mcnlo/shower/herwig6_shower.hpp"
#include "mcnlo/shower/pythia8_shower.hpp"
#include "mcnlo/subtraction/projection.hpp"
#include "support/catch.hpp"

namespace optional_members {

using namespace mcnlo;

struct Spelt {
    static std::vector<std::string> commands();
    static std::array<Pack, 1> polarised(Momenta<Pack> p, std::size_t leg, const Angle<Pack>& to);
    static std::size_t adaptive_dimensions();
    static std::string name();
    static double cost();
};

struct Bare {
    static Partons<double> xf(double /*x*/, double /*mu*/) { return {}; }
    static double alpha_s(double /*mu*/) { return 0.1; }
};

struct Misspelt {
    static constexpr bool decays_follow_resonance = true;
    static Settings setting();
    static std::vector<std::string> command();
    static std::array<Pack, 1> polarized(Momenta<Pack> p, std::size_t leg, const Angle<Pack>& to);
    static Partons<double> xf(double x, double mu);
    static double alpha_s(double mu);
    static int flavors();
};

static_assert(HasCommands<Spelt> && !HasContextCommands<Spelt> && !HasCommands<Misspelt>);
static_assert(HasContextCommands<Pythia8Shower> && HasCommands<Pythia8Shower>);
static_assert(HasSoftPattern<Herwig6Shower<>> && !HasSoftPattern<Misspelt>);
static_assert(HasSettings<Pythia8Shower> && !HasSettings<Misspelt>);
static_assert(HasPolarisedBorn<Spelt> && !HasPolarisedBorn<Misspelt>);
static_assert(DecaysFollowResonances<SpectatorProjection> &&
              !DecaysFollowResonances<RapidityProjection> && !DecaysFollowResonances<Misspelt>);
static_assert(HasAdaptiveDimensions<Spelt> && HasName<Spelt> && HasCost<Spelt>);
static_assert(!HasAdaptiveDimensions<Misspelt> && !HasName<Misspelt> && !HasCost<Misspelt>);
static_assert(HasEventNumber<Event> && HasEventWeight<Event>);
static_assert(!HasEventNumber<Misspelt> && !HasEventWeight<Misspelt>);

template <class D>
constexpr int optional_pdf_members =
    int{HasPackXf<D>} + int{HasBatchXf<D>} + int{HasPackAlphaS<D>} + int{HasLhapdfId<D>} +
    int{HasMemberIndex<D>} + int{HasErrorType<D>} + int{HasConfidenceLevel<D>} +
    int{HasQcdOrder<D>} + int{HasFlavourCount<D>} + int{HasWarnings<D>};

static_assert(optional_pdf_members<LhapdfGrid> == 10);
static_assert(PartonDensity<Misspelt> && optional_pdf_members<Misspelt> == 0);

TEST_CASE("a policy without settings() is recorded as custom") {
    CHECK(find_setting(AnyDensity{Bare{}}.settings(), "pdf") == "custom");
}

}  // namespace optional_members
