#pragma once

#include <string>

#include "mcnlo/io/integration_record.hpp"
#include "mcnlo/io/output_file.hpp"

// save_integration and load_integration, for files that should not compile the JSON library.
namespace program {

void save_state(mcnlo::OutputFile file, const mcnlo::IntegrationRecord& record);
[[nodiscard]] mcnlo::IntegrationRecord load_state(const std::string& path);

}  // namespace program
