#pragma once

#include <optional>
#include <ostream>

#include "figure/figure.hpp"

namespace afdfd {

struct PageExpectation {
  std::string name;
  std::string value;
  std::string wanted;
  /// The row with the least margin, or why it was not checked.
  std::string remark;
  /// Empty if it was not checked.
  std::optional<bool> passed;
};

/// Its first line is the heading.
using PageTable = std::vector<std::vector<std::string>>;

struct PageSection {
  std::string title;
  std::vector<Panel> panels;
};

/// All that a report shows.
struct Page {
  std::string title;
  /// Names and values, such as the method and the number of cells.
  std::vector<std::pair<std::string, std::string>> facts;
  std::vector<std::string> warnings;
  std::vector<PageExpectation> expectations;
  std::vector<PageSection> sections;
  std::string scene_text;
  /// Results with too few rows for a plot.
  std::vector<PageTable> tables{};
};

/// Throws InputError if the program was built without the plotting library.
void require_page_support();

/// As one HTML file that needs no other.
void write_page(const Page& page, std::ostream& file);

/// About what a panel adds to that file.
std::size_t page_bytes(const Panel& panel);

}  // namespace afdfd
