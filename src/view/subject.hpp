#pragma once

#include <memory>

#include "view/device.hpp"

namespace afdfd {

/// What is to be shown: a scene, its results, or both.
class Subject {
 public:
  /// Either may be null.
  Subject(const Scene* scene, const StoredFile* file, const std::vector<Override>& wishes, bool is_converged);

  const Sweep& sweep() const { return file != nullptr ? file->sweep() : scene->sweep; }
  std::string title() const;
  /// Those that have results, in the scene's order if there is one.
  std::vector<std::string> monitors() const;
  /// What follows a monitor's name in a heading: that it has the scattered field, or else nothing.
  std::string remark_on(const std::string& monitor) const;
  Scene scene_at(Index point) const;
  /// There must be a scene. The result lasts until the next call.
  const Device& device(Index point) const;
  /// At the first point that is selected.
  const Device& first_device() const { return device(selection.points().front()); }
  /// Of the first device. The origin, if there is no scene.
  RealVector focus() const;
  /// None, if there is no scene.
  std::vector<Mark> outlines(Index point, const Slice& slice) const;

  const Scene* const scene;
  const StoredFile* const file;
  const Notation notation;
  const Selection selection;

 private:
  bool is_converged_;
  mutable Index device_point_ = 0;
  mutable std::unique_ptr<Device> device_;
};

}  // namespace afdfd
