#pragma once

#include <Pythia8/Pythia.h>

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/core/random.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/event/run_info.hpp"

// Pythia calls the methods below by its own names.
// NOLINTBEGIN(readability-identifier-naming)
namespace mcnlo::detail {

/// Random numbers that depend on the seed and the event alone. Pythia's own have too few seeds to
/// give each event a stream.
class Pythia8Random final : public Pythia8::RndmEngine {
public:
    explicit Pythia8Random(std::uint64_t seed) : seed_{seed}, stream_{0, "pythia8 start"} {}

    void start_event(std::uint64_t number) { stream_ = RandomStream{seed_, "pythia8", number}; }
    double flat() override { return stream_.uniform(); }

private:
    std::uint64_t seed_;
    RandomStream stream_;
};

/// Tells Pythia what it would read in a Les Houches file of ours, one event at a time.
class Pythia8Feed final : public Pythia8::LHAup {
public:
    explicit Pythia8Feed(RunInfo run) : run_{std::move(run)} {
        for (const Variation& variation : run_.variations) {
            names_.push_back(variation.name);
            declared_.emplace(variation.name, Pythia8::LHAweight{variation.name});
        }
    }

    /// Pythia gets the event once. If it asks again, it has given up on it.
    void offer(const Event* event) { offered_ = event; }
    [[nodiscard]] bool is_waiting() const { return offered_ != nullptr; }
    [[nodiscard]] std::size_t variations() const { return names_.size(); }

    bool setInit() override {
        setBeamA(run_.beams[0], run_.beam_energies[0], 0, run_.pdf_id);
        setBeamB(run_.beams[1], run_.beam_energies[1], 0, run_.pdf_id_2.value_or(run_.pdf_id));
        setStrategy(-4);
        addProcess(1, run_.cross_section, run_.cross_section_error, run_.unit_weight);
        xSecSumSave = run_.cross_section;
        xErrSumSave = run_.cross_section_error;
        infoPtr->sigmaLHEFSave.assign(1, run_.cross_section);
        infoPtr->setLHEF3InitInfo(3, &initrwgt_, &generators_, &groups_, &declared_, "");
        return true;
    }

    bool setEvent(int /*process*/) override {
        if (offered_ == nullptr) {
            return false;
        }
        const Event& event = *std::exchange(offered_, nullptr);
        setProcess(1, event.weight, event.shower_scale, event.alpha_qed, event.alpha_s);
        for (const Particle& particle : event.particles) {
            const FourVector<double>& p = particle.momentum;
            addParticle(particle.id, static_cast<int>(particle.status), particle.mothers[0],
                        particle.mothers[1], particle.colours[0], particle.colours[1], p.x, p.y,
                        p.z, p.e, particle.mass, 0.0, particle.helicity);
        }
        const double x_first = e(1) / eBeamA();
        const double x_second = e(2) / eBeamB();
        setIdX(id(1), id(2), x_first, x_second);
        // As for a file without a #pdf line, so that SCALUP stays Pythia's only scale.
        setPdf(id(1), id(2), x_first, x_second, 0.0, 0.0, 0.0, false);
        for (std::size_t index = 0; index < names_.size(); ++index) {
            weights_[names_[index]] = event.variations[index];
        }
        infoPtr->setLHEF3EventInfo(&attributes_, &weights_, &compressed_, &scales_, &weights_tag_,
                                   &rwgt_tag_, event.variations, names_, "", event.weight);
        return true;
    }

private:
    RunInfo run_;
    const Event* offered_ = nullptr;
    std::vector<std::string> names_;
    // Pythia's Info points to all of these, and most stay empty.
    std::map<std::string, Pythia8::LHAweight> declared_;
    std::map<std::string, double> weights_;
    Pythia8::LHAinitrwgt initrwgt_;
    std::vector<Pythia8::LHAgenerator> generators_;
    std::map<std::string, Pythia8::LHAweightgroup> groups_;
    std::map<std::string, std::string> attributes_;
    std::vector<double> compressed_;
    Pythia8::LHAscales scales_;
    Pythia8::LHAweights weights_tag_;
    Pythia8::LHArwgt rwgt_tag_;
};

}  // namespace mcnlo::detail
// NOLINTEND(readability-identifier-naming)
