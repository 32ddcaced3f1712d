#pragma once

#include <optional>
#include <string>

#include "mcnlo/command.hpp"
#include "mcnlo/io/integration_record.hpp"
#include "mcnlo/matching/matched.hpp"
#include "mcnlo/sampling/generator.hpp"

// What integrate and generate share.
namespace program {

[[nodiscard]] OptionList integration_options();

/// Reads --load if it is given, and fills in the options that the user left open.
[[nodiscard]] std::optional<mcnlo::IntegrationRecord> adopt_saved_integration(Options& options);

/// A generator that has integrated, with progress on standard error, or that starts from a record.
class Integrated {
public:
    using Generator = mcnlo::Generator<mcnlo::Matched>;

    explicit Integrated(const Options& options,
                        const std::optional<mcnlo::IntegrationRecord>& record = {});
    Integrated(const Integrated&) = delete;
    Integrated& operator=(const Integrated&) = delete;

    /// Learns the bounds on the weights.
    void prepare_events();

    [[nodiscard]] Generator& generator() { return generator_; }
    [[nodiscard]] const mcnlo::AnyDensity& density() const { return density_; }
    /// What the integration was asked for.
    [[nodiscard]] const std::string& precision() const { return precision_; }
    [[nodiscard]] mcnlo::IntegrationRecord record();

    /// The share of negative events that the integrals predict. With a bias it is NaN.
    [[nodiscard]] double negative_fraction() const;
    void report(Summary& summary) const;
    void print(double negative_fraction) const;

private:
    [[nodiscard]] Generator start(const std::optional<mcnlo::IntegrationRecord>& record);
    void show(const mcnlo::Progress& step);

    const Options& options_;
    std::string precision_;
    bool is_loaded_;
    mcnlo::AnyDensity density_;
    std::optional<Progress> progress_;
    Generator generator_;
    double seconds_ = 0.0;
};

}  // namespace program
