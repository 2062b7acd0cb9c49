#include "figure/page.hpp"

#include <algorithm>
#include <cctype>
#include <sstream>

#include "afdfd/core/error.hpp"
#include "core/embedded_file.hpp"
#include "figure/page_data.hpp"

namespace afdfd {

/// Those in page/, and plotly.js if the build found it. See cmake/Page.cmake.
std::span<const EmbeddedFile> page_files();

namespace {

std::optional<std::string_view> page_file(std::string_view name) {
  for (const EmbeddedFile& file : page_files())
    if (file.name == name) return file.text;
  return std::nullopt;
}

/// Whether the text starts with something at which a browser ends a script, or ceases to look for its end.
bool disturbs_script(std::string_view text) {
  const auto starts_with = [text](std::string_view start) {
    return std::ranges::equal(text.substr(0, start.size()), start,
                              [](unsigned char a, unsigned char b) { return std::tolower(a) == b; });
  };
  return starts_with("</script") || starts_with("<!--");
}

/// Such text stands only in strings, patterns and comments, where JavaScript and JSON take the same escape.
void write_script(std::string_view attributes, std::string_view text, std::ostream& file) {
  file << "<script" << attributes << ">\n";
  for (std::size_t next = text.find('<'); next != std::string_view::npos; next = text.find('<')) {
    file << text.substr(0, next) << (disturbs_script(text.substr(next)) ? "\\u003c" : "<");
    text.remove_prefix(next + 1);
  }
  file << text << "\n</script>\n";
}

/// The file that a line names in quotes after `start`, if it has that.
std::optional<std::string_view> page_file_after(std::string_view start, std::string_view line) {
  const std::size_t place = line.find(start);
  if (place == std::string_view::npos) return std::nullopt;
  line.remove_prefix(place + start.size());
  return page_file(line.substr(0, line.find('"'))).value();
}

}  // namespace

void require_page_support() {
  if (!page_file("plotly.js"))
    throw InputError({},
                     "--report needs plotly.js, and this program was built without it; install the package "
                     "python3-plotly (or "
                     "plotly from pip or conda), or give CMake -DAFDFD_PLOTLY_JS=FILE, and build again");
}

void write_page(const Page& page, std::ostream& file) {
  require_page_support();
  std::istringstream lines{std::string(page_file("page.html").value())};
  for (std::string line; std::getline(lines, line);) {
    if (const auto style = page_file_after(R"(<link rel="stylesheet" href=")", line))
      file << "<style>\n" << *style << "</style>\n";
    else if (const auto script = page_file_after(R"(<script src=")", line))
      write_script("", *script, file);
    else if (line.find(R"(<script id="report")") != std::string::npos)
      write_script(R"( id="report" type="application/json")", page_json(page), file);
    else
      file << line << '\n';
  }
}

}  // namespace afdfd
