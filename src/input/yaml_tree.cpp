#include "input/yaml_tree.hpp"

#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <sstream>
#include <utility>

#include "core/escapes.hpp"
#include "input/scene_limits.hpp"
#include "input/yaml_text.hpp"

namespace afdfd {
namespace {

/// Whether it only says what kind of value follows. "?" and "!" stand for no tag, without and with quotes.
bool is_harmless_tag(std::string_view tag) {
  constexpr std::string_view kStandard = "tag:yaml.org,2002:";
  if (tag == "?" || tag == "!") return true;
  const auto names = {"str", "int", "float", "bool", "seq", "map", "merge", "python/tuple", "python/complex"};
  return tag.starts_with(kStandard) &&
         std::find(names.begin(), names.end(), tag.substr(kStandard.size())) != names.end();
}

/// yaml-cpp 0.7 turns the escapes \_ and \N into single bytes of Latin-1.
std::string with_escapes_mended(std::string_view text) {
  std::string mended;
  while (!text.empty()) {
    const Character character = take_character(text);
    if (character.bytes == "\xa0" || character.bytes == "\x85") mended += '\xc2';
    mended += character.bytes;
  }
  return mended;
}

/// As "1" and "5 GHz" could be, but not "0.1" and "5", or "1" and "2.5".
bool could_be_one_decimal(std::string_view whole, std::string_view fraction) {
  constexpr std::string_view kDigits = "0123456789";
  if (whole.starts_with('-') || whole.starts_with('+')) whole.remove_prefix(1);
  const std::size_t digits = std::min(fraction.size(), fraction.find_first_not_of(kDigits));
  return !whole.empty() && whole.find_first_not_of(kDigits) == std::string_view::npos && digits > 0 &&
         !fraction.substr(digits).starts_with('.');
}

/// yaml-cpp's own nodes take far more memory, and set no bound on what aliases stand for.
class TreeBuilder final : public YAML::EventHandler {
 public:
  explicit TreeBuilder(const YamlText& source) : source_(source) {}

  YamlTree build() && {
    std::istringstream stream(source_.text);
    try {
      for (YAML::Parser parser(stream); parser.HandleNextDocument(*this);) ++documents_read_;
    } catch (const YAML::Exception& error) {
      if (error.msg == YAML::ErrorMsg::EOF_IN_SCALAR)
        throw InputError(place_of(last_),
                         "this is not valid YAML: a quote at or after this place is never closed");
      throw source_.syntax_error(place_of(error.mark.is_null() ? last_ : error.mark), error.msg);
    }
    return std::move(tree_);
  }

  void OnDocumentStart(const YAML::Mark& mark) override {
    // At a stray comma, the parser would give empty documents without end.
    if (mark.pos == std::exchange(document_start_, mark.pos))
      throw source_.syntax_error(place_of(mark), "unexpected character");
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    if (!open_.empty()) attach({&add_node(YamlNode::Kind::null, mark, "?"), anchor});
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& text) override {
    YamlNode& node = add_node(YamlNode::Kind::scalar, mark, tag);
    node.text = tag == "?" ? text : with_escapes_mended(text);
    if (!source_.is_json && !open_.empty() && !open_.back().node->children.empty()) {
      const YamlNode& before = *open_.back().node->children.back();
      node.follows_decimal_comma = before.line == node.line &&
                                   before.column + std::ssize(before.text) + 1 == node.column &&
                                   could_be_one_decimal(before.text, node.text);
    }
    attach({&node, anchor, kBytesBetweenValues + text.size()});
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchored_.find(anchor);
    if (found == anchored_.end())
      throw InputError(place_of(mark),
                       "this alias lies within the value that it names, so it refers to itself");
    aliased_bytes_ += found->second.bytes;
    if (aliased_bytes_ > kLargestTextFile) {
      throw InputError(
          place_of(mark),
          fmt::format("the aliases up to here stand for more than {} MB of text, which is the limit",
                      kLargestTextFile >> 20));
    }
    if (std::ssize(open_) + found->second.depth > kDeepestYaml) throw nesting_error(place_of(mark));
    attach(found->second);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(YamlNode::Kind::list, mark, tag, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(YamlNode::Kind::map, mark, tag, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  static constexpr std::size_t kBytesBetweenValues = 2;

  /// With the size and depth that it has once its aliases are written out.
  struct Branch {
    YamlNode* node;
    YAML::anchor_t anchor;
    std::size_t bytes = kBytesBetweenValues;
    int depth = 0;
  };

  Location place_of(const YAML::Mark& mark) const { return {source_.file, mark.line + 1, mark.column + 1}; }

  YamlNode& add_node(YamlNode::Kind kind, const YAML::Mark& mark, const std::string& tag) {
    if (documents_read_ > 0)
      throw InputError(place_of(mark), "a second YAML document starts here; keep one scene to a file");
    if (!is_harmless_tag(tag) && tree_.doubts.size() < kMostErrors) {
      tree_.doubts.push_back(
          fmt::format("{}: the tag '{}' means nothing here, and is ignored; remove it, or quote a text that "
                      "starts with '!'",
                      place_of(mark).text(), cut_to(tag, 80)));
    }
    last_ = mark;
    return tree_.nodes.emplace_front(YamlNode{kind, mark.line + 1, mark.column + 1});
  }

  void open(YamlNode::Kind kind, const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor) {
    if (std::ssize(open_) == kDeepestYaml) throw nesting_error(place_of(mark));
    open_.push_back({&add_node(kind, mark, tag), anchor, kBytesBetweenValues, 1});
  }

  void close() {
    const Branch branch = open_.back();
    open_.pop_back();
    attach(branch);
  }

  void attach(const Branch& branch) {
    if (branch.anchor != YAML::NullAnchor) anchored_.emplace(branch.anchor, branch);
    if (open_.empty()) {
      tree_.root = branch.node;
      return;
    }
    Branch& parent = open_.back();
    parent.node->children.push_back(branch.node);
    parent.bytes += branch.bytes;
    parent.depth = std::max(parent.depth, branch.depth + 1);
  }

  const YamlText& source_;
  YamlTree tree_;
  std::vector<Branch> open_;
  /// Only those that are complete.
  std::map<YAML::anchor_t, Branch> anchored_;
  std::size_t aliased_bytes_ = 0;
  int documents_read_ = 0;
  int document_start_ = -1;
  YAML::Mark last_;
};

}  // namespace

YamlTree parse_yaml(const std::string& text, const std::string& file) {
  const YamlText source(text, file);
  return TreeBuilder(source).build();
}

}  // namespace afdfd
