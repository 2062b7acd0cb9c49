#pragma once

#include "output/journal.hpp"

namespace afdfd {

/// The file in which a time-domain solve saves itself: a header, the scene that it belongs to, the state, and
/// a checksum.
class Checkpoint {
 public:
  /// `identity` tells this solve from any other.
  Checkpoint(const std::filesystem::path& output, std::string identity)
      : path_(path_for(output)), identity_(std::move(identity)) {}

  static std::filesystem::path path_for(std::filesystem::path output) { return output += ".checkpoint"; }
  const std::filesystem::path& path() const { return path_; }
  bool exists() const;

  /// Replaces the last one only when it is whole. Throws RunError.
  void save(const std::function<void(Archive&)>& describe) const;
  /// Throws InputError if it is damaged or belongs to another solve.
  void load(const std::function<void(Archive&)>& describe) const;

 private:
  std::filesystem::path path_;
  std::string identity_;
};

}  // namespace afdfd
