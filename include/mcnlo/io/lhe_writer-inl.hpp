#pragma once

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mcnlo/core/detail/linkage.hpp"
#include "mcnlo/core/detail/prefetch.hpp"
#include "mcnlo/io/detail/lhe_event_format.hpp"
#include "mcnlo/io/detail/lhe_header.hpp"
#include "mcnlo/io/lhe_writer.hpp"

namespace mcnlo {

MCNLO_INLINE LheWriter::LheWriter(const std::filesystem::path& path, const RunInfo& run,
                                  const Provenance& provenance)
    : LheWriter{OutputFile{path}, run, provenance} {}

MCNLO_INLINE LheWriter::LheWriter(OutputFile file, const RunInfo& run, const Provenance& provenance)
    : file_{std::move(file)}, format_{std::make_shared<const detail::lhe::EventFormat>(run)} {
    file_.write(detail::lhe::header(run, provenance));
}

MCNLO_INLINE void LheWriter::write(const Event& event) {
    file_.write(format_->put(scratch_, event));
}

MCNLO_INLINE LheWriter::Block LheWriter::format(std::span<const Event> events) const {
    std::string text;
    if (!events.empty()) {
        text.reserve(events.size() * format_->max_size(events.front()) * 2 / 3);
    }
    detail::lhe::Scratch scratch;
    for (std::size_t index = 0; index < events.size(); ++index) {
        // A block does not fit the nearest caches.
        const auto& ahead = events[std::min(index + 2, events.size() - 1)].particles;
        detail::prefetch(ahead.data(), ahead.size());
        text += format_->put(scratch, events[index]);
    }
    return file_.encode(std::move(text));
}

MCNLO_INLINE void LheWriter::write(const Block& block) {
    file_.write(block);
}

MCNLO_INLINE void LheWriter::close() {
    file_.write(detail::lhe::closing_tag);
    file_.close();
}

}  // namespace mcnlo
