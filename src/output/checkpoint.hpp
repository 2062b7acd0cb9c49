#pragma once

#include "output/journal.hpp"

namespace afdfd {

/// The file in which a time-domain solve saves itself: a header, the scene that it belongs to, the state, and
/// a checksum.
class Checkpoint {
 public:
  /// What tells this solve from any other.
  struct Owner {
    /// The scene's text and the precision.
    std::string scene;
    std::string cells;
    std::string settings;

    std::string text() const { return scene + cells + settings; }
    bool matches_but_for_cells(const std::string& other) const;
  };

  Checkpoint(const std::filesystem::path& output, Owner owner)
      : path_(path_for(output)), owner_(std::move(owner)) {}

  static std::filesystem::path path_for(std::filesystem::path output) { return output += ".checkpoint"; }
  const std::filesystem::path& path() const { return path_; }
  bool exists() const;

  /// Replaces the last one only when it is whole. Throws RunError.
  void save(const std::function<void(Archive&)>& describe) const;
  /// Throws InputError if it is damaged or belongs to another solve. False if it is of version 1, and its
  /// state is that of equations that have been corrected since: its grid or its arrays differ, or else
  /// `is_corrected` says so.
  bool load(const std::function<void(Archive&)>& describe, const std::function<bool()>& is_corrected) const;

 private:
  std::filesystem::path path_;
  Owner owner_;
};

}  // namespace afdfd
