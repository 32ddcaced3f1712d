#include "mcnlo/io/output_file.hpp"

#include <sys/stat.h>
#include <zlib.h>

#include <filesystem>
#include <fstream>
#include <string>
#include <thread>

#include "io/io_support.hpp"
#include "support/catch.hpp"

namespace output_file_test {

using io_support::bytes_of;
using io_support::Scratch;
using Draft = mcnlo::detail::AtomicFile::Draft;
namespace fs = std::filesystem;

TEST_CASE("a file replaces an earlier one only when it is committed") {
    const auto draft = GENERATE(Draft::unnamed_if_possible, Draft::hidden);
    const Scratch scratch;
    const auto path = scratch.file("events.lhe", "earlier");
    fs::permissions(path, fs::perms::owner_read | fs::perms::owner_write);
    {
        mcnlo::detail::AtomicFile abandoned{path, draft};
        abandoned.write("half");
    }
    CHECK(bytes_of(path) == "earlier");
    CHECK(scratch.entries() == 1);

    mcnlo::detail::AtomicFile file{path, draft};
    file.write("later");
    CHECK(bytes_of(path) == "earlier");
    file.commit();
    CHECK(bytes_of(path) == "later");
    CHECK(scratch.entries() == 1);
    CHECK(fs::status(path).permissions() == (fs::perms::owner_read | fs::perms::owner_write));
    CHECK_THROWS_WITH(file.write("more"), mentions("it is closed"));
}

TEST_CASE("a file that cannot be written is refused at once") {
    const Scratch scratch;
    CHECK_THROWS_WITH(mcnlo::OutputFile{scratch / "absent/events.lhe"},
                      mentions("absent/events.lhe: No such file"));
    CHECK_THROWS_AS(mcnlo::OutputFile{scratch / ""}, mcnlo::FileError);
    CHECK_THROWS_AS(mcnlo::OutputFile{""}, mcnlo::FileError);
    CHECK_THROWS_AS(mcnlo::OutputFile{scratch / std::string(300, 'a')}, mcnlo::FileError);
}

TEST_CASE("links and pipes are written through, not replaced") {
    const Scratch scratch;
    const auto write = [](const fs::path& path) {
        mcnlo::OutputFile file{path};
        file.write("text");
        file.close();
    };
    fs::create_symlink("target", scratch / "link");
    write(scratch / "link");
    CHECK(fs::is_symlink(scratch / "link"));
    CHECK(bytes_of(scratch / "target") == "text");

    REQUIRE(mkfifo((scratch / "pipe").c_str(), 0600) == 0);
    std::string received;
    std::thread reader{[&] { std::ifstream{scratch / "pipe"} >> received; }};
    write(scratch / "pipe");
    reader.join();
    CHECK(received == "text");
    CHECK(fs::is_fifo(scratch / "pipe"));
}

TEST_CASE("text and chunks make a single gzip member") {
    const Scratch scratch;
    mcnlo::RandomStream random{1, "gzip"};
    mcnlo::OutputFile file{scratch / "text.gz"};
    std::string expected;
    for (const std::size_t size : {0, 1, 100, 700'000, 0, 70'000, 3, 5}) {
        std::string piece(size, '\0');
        for (char& letter : piece) {
            letter = static_cast<char>(random.bits());  // The worst case: it cannot be compressed.
        }
        expected += piece;
        if (size % 3 == 0) {
            file.write(piece);
        } else {
            file.write(file.encode(piece));
        }
    }
    file.close();

    std::string bytes = bytes_of(scratch / "text.gz");
    std::string text(expected.size() + 1, '\0');
    z_stream stream{};
    REQUIRE(inflateInit2(&stream, 16 + MAX_WBITS) == Z_OK);
    stream.next_in = reinterpret_cast<Bytef*>(bytes.data());
    stream.avail_in = static_cast<uInt>(bytes.size());
    stream.next_out = reinterpret_cast<Bytef*>(text.data());
    stream.avail_out = static_cast<uInt>(text.size());
    CHECK(inflate(&stream, Z_FINISH) == Z_STREAM_END);
    inflateEnd(&stream);
    CHECK(stream.avail_in == 0);
    CHECK((text.substr(0, stream.total_out) == expected));

    mcnlo::OutputFile plain{scratch / "text"};
    CHECK_THROWS_AS(plain.write(file.encode("text")), mcnlo::InputError);
}

}  // namespace output_file_test
