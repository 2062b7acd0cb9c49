#pragma once

#include <map>

#include "grid/body_index.hpp"

namespace afdfd {

/// How fast the field in a material can vary along an axis, within a span of it.
struct WaveScale {
  Interval span;
  /// 2π/|k|
  double wavelength = 0;
  const Material* material = nullptr;
  /// If so, the field dies out near the surfaces, and the span covers only one of them.
  bool opaque = false;
  /// Whether a formula is far denser here than in most of its object.
  bool is_spike = false;
  /// Where the wavelength is this short.
  double frequency = 0;
};

/// Something thin.
struct Feature {
  /// A layer may be a gap. A shell lies between two round objects, one within the other. A wall is a
  /// slanted part of one object, or a slanted gap in it, and its span gives only its thickness.
  enum class Kind { layer, round, shell, wall };

  Kind kind = Kind::layer;
  Interval span;
  /// The span of a whole shell or wall, and otherwise the same.
  Interval whole;
  /// The latest of those that bound it.
  const Object* object = nullptr;
  bool is_conductor = false;
  /// What a shell or a wall is made of.
  const Material* material = nullptr;
};

/// A face that ends at an edge of a conductor or a metal, where the field is singular.
struct MetalEdge {
  double position = 0;
  /// The least width of the piece, or the hole, that has this edge.
  double thickness = 0;
  /// 2π/|k| in the metal, and infinite in a perfect conductor.
  double wavelength = 0;
};

/// What a grid must resolve along one axis of a scene, at all of its frequencies.
class LengthScales {
 public:
  LengthScales(const Scene& scene, const std::vector<Body>& bodies, Axis axis);

  std::vector<WaveScale> waves() const;
  /// Those within the range that are thinner than `widest`.
  std::vector<Feature> features(double widest) const;
  /// The places of flat faces.
  std::vector<double> faces() const;
  std::vector<MetalEdge> metal_edges() const;

 private:
  struct Wave {
    double wavelength = 0;
    double frequency = 0;
  };

  /// The shortest in a uniform material, among the frequencies that it lets in and among those that it keeps
  /// out.
  struct ShortestWaves {
    std::optional<Wave> bulk;
    std::optional<Wave> skin;
  };

  ShortestWaves shortest_waves(const Properties& properties) const;
  Box within_range(const Body& body) const;
  void add_graded_waves(const Body& body, int slices, std::vector<WaveScale>& waves) const;
  std::vector<const Body*> bodies_touching(const Body& body) const;
  const Material* layer_in(const Box& region) const;
  std::optional<Feature> feature_between(const Interval& span, const Body& low, const Body& high) const;
  void add_own_features(const Body& body, double widest, std::vector<Feature>& features) const;
  std::optional<Feature> feature_from(double end, const Body& body, double widest) const;

  const Scene& scene_;
  const std::vector<Body>& bodies_;
  BodyIndex index_;
  Axis axis_;
  Interval range_;
  /// In ascending order.
  std::vector<double> frequencies_;
  /// Empty for a perfect conductor or a formula.
  std::map<const Material*, ShortestWaves> shortest_;
};

}  // namespace afdfd
