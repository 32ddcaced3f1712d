// Prints all that the library reads from an event file, a saved integration or a density set.

#include <filesystem>
#include <iostream>
#include <mcnlo/io/hepmc_reader.hpp>
#include <mcnlo/io/lhe_reader.hpp>
#include <mcnlo/io/saved_integration.hpp>
#include <mcnlo/pdf/lhapdf_grid.hpp>
#include <numeric>

void line(const auto&... values) {
    ((std::cout << values << ' '), ...) << '\n';
}

void print(const mcnlo::Settings& settings) {
    for (const auto& [key, value] : settings) {
        line(key, '=', value);
    }
}

void print_events(auto reader) {
    const mcnlo::RunInfo& run = reader.run_info();
    line(run.beams[0], run.beams[1], run.beam_energies[0], run.beam_energies[1], run.pdf_id);
    line(run.cross_section, run.cross_section_error, run.unit_weight, run.seed, run.shower);
    print(run.settings);
    print(reader.provenance().options);
    for (const std::string& command : run.shower_commands) {
        line(command);
    }
    for (const mcnlo::Variation& one : run.variations) {
        line(one.name, one.group, one.mur, one.muf, one.member, one.pdf_id);
    }
    for (const mcnlo::RunPart& part : reader.provenance().parts) {
        line(part.seed, part.first, part.events, part.shard, part.shards);
    }
    for (mcnlo::Event event; reader.read(event);) {
        line("event", event.number, event.process, event.weight, event.shower_scale, event.alpha_s,
             event.alpha_qed);
        for (const double weight : event.variations) {
            line(weight);
        }
        for (const mcnlo::Particle& p : event.particles) {
            line(p.id, static_cast<int>(p.status), p.mothers[0], p.mothers[1], p.colours[0],
                 p.colours[1], p.momentum.e, p.momentum.x, p.momentum.y, p.momentum.z, p.mass);
        }
    }
    line(reader.events_read(), "events");
}

void print(const mcnlo::IntegrationRecord& record) {
    print(record.settings);
    print(record.options);
    const mcnlo::SamplerState& state = record.sampler;
    line(state.seed, state.evaluations, state.precision, state.release);
    const auto sum = [](const auto& all) { return std::accumulate(all.begin(), all.end(), 0.0); };
    for (const mcnlo::ClassState& one : state.classes) {
        line(one.name, one.dimensions, one.integral.value, one.integral.error, one.absolute.value,
             one.absolute.error, sum(one.grid), sum(one.splits), sum(one.bounds));
    }
}

int main(int /*count*/, char** arguments) {
    const std::filesystem::path path = arguments[1];
    std::cout.precision(13);
    if (is_directory(path)) {
        std::cout.precision(9);
        for (const mcnlo::LhapdfGrid& member : mcnlo::LhapdfGrid{path}.members().found) {
            line(member.lhapdf_id(), member.xf(0.01, 50.0)[21], member.alpha_s(50.0));
        }
    } else if (path.string().ends_with(".json.gz")) {
        print(mcnlo::load_integration(path));
    } else if (mcnlo::is_hepmc_file(path)) {
        print_events(mcnlo::HepMCReader{path});
    } else {
        print_events(mcnlo::LheReader{path});
    }
}
