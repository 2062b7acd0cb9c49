#include "input/value.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/text.hpp"
#include "input/errors.hpp"
#include "input/scene_limits.hpp"
#include "input/yaml_tree.hpp"

namespace afdfd {
namespace {

constexpr const char* kCommaAdvice =
    "; write decimals with a point, and quote an expression that holds a comma";

bool is_same_word(const std::string& word, const std::string& other) {
  return word.size() == other.size() && lower_case(word) == lower_case(other);
}

/// What YAML makes of the end of `1,5` or `max(a, b)` within braces.
bool is_split_off(const YamlNode& key, const YamlNode& value) {
  return value.kind == YamlNode::Kind::null && !key.text.empty() &&
         (is_digit(key.text[0]) || std::count(key.text.begin(), key.text.end(), ')') >
                                       std::count(key.text.begin(), key.text.end(), '('));
}

}  // namespace

/// A map's entries, and then those of the maps that it merges. The first to give a key wins.
struct Value::Merging {
  bool ignores_case = false;
  std::vector<Entry> entries{};
  std::set<std::string> keys{};
  std::set<const YamlNode*> merged{};
};

Value Value::parse_document(const std::string& text, const std::string& file) {
  const Location start{file, 1, 1};
  Value document;
  document.tree_ = std::make_shared<const YamlTree>(parse_yaml(text, file));
  if (document.tree_->root == nullptr)
    throw InputError(start, "the scene is empty; it needs 'frequency', 'domain' and 'sources'");
  return document.child(*document.tree_->root, start, "scene");
}

Value Value::from_text(const std::string& text, const Location& where, const std::string& key) {
  const auto tree = std::make_shared<YamlTree>();
  YamlNode& node = tree->nodes.emplace_front(YamlNode{.kind = YamlNode::Kind::scalar, .text = text});
  Value document;
  document.tree_ = tree;
  return document.child(node, where, key);
}

Value Value::child(const YamlNode& node, const Location& near, std::string key) const {
  Value value;
  value.tree_ = tree_;
  value.node_ = &node;
  value.errors_ = errors_;
  const bool has_place = node.line > 0 && node.kind != YamlNode::Kind::null;
  value.where_ = has_place ? Location{near.file, node.line, node.column} : near;
  value.key_ = std::move(key);
  return value;
}

Value Value::reporting_to(Errors& errors) const {
  Value value = *this;
  value.errors_ = &errors;
  return value;
}

const std::vector<std::string>& Value::doubts() const { return tree_->doubts; }

bool Value::is_null() const { return node_->kind == YamlNode::Kind::null; }
bool Value::is_scalar() const { return node_->kind == YamlNode::Kind::scalar; }
bool Value::is_list() const { return node_->kind == YamlNode::Kind::list; }
bool Value::is_map() const { return node_->kind == YamlNode::Kind::map; }
bool Value::is(const std::string& keyword) const { return is_scalar() && is_same_word(node_->text, keyword); }

bool Value::looks_like_decimals() const {
  const auto is_fraction = [](const YamlNode* item) { return item->follows_decimal_comma; };
  const auto are_fractions = [&](const YamlNode* a, const YamlNode* b) {
    return is_fraction(a) && is_fraction(b);
  };
  const std::vector<const YamlNode*>& items = node_->children;
  return is_list() && std::any_of(items.begin(), items.end(), is_fraction) &&
         std::adjacent_find(items.begin(), items.end(), are_fractions) == items.end();
}

std::optional<Value> Value::field(const std::string& key) const {
  for (Entry& entry : is_map() ? fields() : std::vector<Entry>{}) {
    if (!is_same_word(entry.key, key)) continue;
    entry.value.key_ = key;
    return entry.value;
  }
  return std::nullopt;
}

const std::string& Value::text() const {
  if (is_null()) fail(fmt::format("'{}' has no value", key_));
  if (!is_scalar()) {
    fail(fmt::format(
        "'{}' must be a single value here, not a {}{}", key_, is_list() ? "list" : "map",
        looks_like_decimals() ? "; write a decimal with a point, not a comma, and with no brackets" : ""));
  }
  return node_->text;
}

bool Value::flag() const {
  static const std::vector<std::string> words{"true", "false", "yes", "no", "on", "off", "y", "n"};
  const std::size_t word = index_of_keyword(node_->text, words);
  if (word == words.size()) fail(fmt::format("'{}' must be true or false", key_));
  return word % 2 == 0;
}

std::size_t Value::choice(const std::vector<std::string>& keywords) const {
  constexpr std::string_view kUnicodeMinus = "\u2212";
  std::string word = text();
  word.erase(word.find_last_not_of(" \t\n") + 1);
  word.erase(0, word.find_first_not_of(" \t"));
  if (word.starts_with(kUnicodeMinus)) word.replace(0, kUnicodeMinus.size(), "-");
  const std::size_t index = index_of_keyword(word, keywords);
  if (index == keywords.size())
    fail(fmt::format("unknown {} '{}'{}", key_, text(), suggestion(word, keywords)));
  return index;
}

std::vector<Value> Value::items() const {
  if (!is_list() && !is_null())
    fail(fmt::format("'{}' must be a list, in [ ] or with a '- ' before each item", key_));
  std::vector<Value> result;
  result.reserve(node_->children.size());
  for (const YamlNode* item : node_->children) result.push_back(child(*item, where_, key_));
  return result;
}

std::vector<Value> Value::items(std::size_t count, const std::string& form) const {
  if (!is_list() || node_->children.size() != count) {
    const bool too_many = is_list() && node_->children.size() > count;
    fail(fmt::format("'{}' must be a list of {} values, {}{}", key_, count, form,
                     too_many || looks_like_decimals() ? kCommaAdvice : ""));
  }
  return items();
}

std::vector<Value> Value::one_or_more() const {
  if (is_list() && node_->children.empty()) fail(fmt::format("'{}' is an empty list", key_));
  return is_list() ? items() : std::vector{*this};
}

std::vector<Entry> Value::entries() const {
  Merging merging;
  collect_entries(merging);
  return std::move(merging.entries);
}

std::vector<Entry> Value::fields() const {
  Merging merging{.ignores_case = true};
  collect_entries(merging);
  return std::move(merging.entries);
}

void Value::collect_entries(Merging& merging) const {
  if (!is_map() && !is_null()) fail(fmt::format("'{}' must be a map of 'key: value' pairs", key_));
  std::map<std::string, int> line_of;
  std::vector<Value> merged;
  Errors broken_keys;
  for (std::size_t n = 0; n < node_->children.size() && !broken_keys.is_full(); n += 2) {
    const YamlNode& key = *node_->children[n];
    const YamlNode& value = *node_->children[n + 1];
    const Location place{where_.file, key.line, key.column};
    const std::string identity = merging.ignores_case ? lower_case(key.text) : key.text;
    if (key.kind != YamlNode::Kind::scalar) {
      broken_keys.add(
          {place, key.kind == YamlNode::Kind::null
                      ? "a key must be plain text; remove a stray ',' or ':', or quote a name such as null"
                      : "a key must be plain text, not a list or a map; check the brackets"});
    } else if (is_split_off(key, value)) {
      broken_keys.add(
          {place, fmt::format("'{}' stands here as a key with no value{}", key.text, kCommaAdvice)});
    } else if (const auto [first, is_new] = line_of.emplace(identity, key.line); !is_new) {
      report(place, fmt::format("duplicate key '{}', first given on line {}; remove or rename one", key.text,
                                first->second));
    } else if (key.text == "<<") {
      const Value sources = child(value, place, key.text);
      merged = sources.is_list() ? sources.items() : std::vector{sources};
    } else if (merging.keys.insert(identity).second) {
      merging.entries.push_back({key.text, place, child(value, place, key.text)});
    }
  }
  broken_keys.raise();
  for (const Value& source : merged) {
    if (merging.merged.insert(source.node_).second) source.collect_entries(merging);
  }
}

void Value::fail(const std::string& cause) const { throw InputError(where_, cause); }

void Value::report(const Location& where, const std::string& cause) const {
  if (errors_ == nullptr) throw InputError(where, cause);
  errors_->add({where, cause});
}

Record::Record(const Value& value, std::string what, const std::vector<std::string>& keys)
    : where_(value.where()), what_(std::move(what)) {
  std::vector<Entry> unknown;
  for (Entry& entry : value.fields()) {
    if (const std::size_t index = index_of_keyword(entry.key, keys); index < keys.size()) {
      add(std::move(entry), keys[index]);
    } else if (unknown.size() <= kMostErrors) {
      unknown.push_back(std::move(entry));
    }
  }
  for (const Entry& entry : unknown) add_unknown(entry, keys);
}

void Record::add(Entry entry, const std::string& key) {
  entry.key = entry.value.key_ = key;
  entries_.push_back(std::move(entry));
}

/// A misspelled key stands in for the right one, so that its value is checked too.
void Record::add_unknown(const Entry& entry, const std::vector<std::string>& keys) {
  const std::string advice = entry.key.find(':') != std::string::npos
                                 ? "; put a space after the colon"
                                 : suggestion(lower_case(entry.key), keys);
  entry.value.report(entry.where, fmt::format("unknown key '{}' in {}{}", entry.key, what_, advice));
  const auto meant = std::find_if(keys.begin(), keys.end(), [&](const std::string& key) {
    return advice == fmt::format("; did you mean '{}'?", key);
  });
  if (meant != keys.end() && !find(*meant) && !entry.value.is_null()) {
    add(entry, *meant);
  } else {
    is_whole_ = false;
  }
}

std::optional<Value> Record::find(const std::string& key) const {
  const auto found =
      std::find_if(entries_.begin(), entries_.end(), [&](const Entry& e) { return e.key == key; });
  return found == entries_.end() ? std::nullopt : std::optional(found->value);
}

Value Record::operator[](const std::string& key) const {
  if (std::optional<Value> value = find(key)) return *value;
  lacks(where_, fmt::format("{} needs the key '{}'", what_, key));
}

void Record::read_given(
    std::initializer_list<std::pair<const char*, std::function<void(const Value&)>>> readers) const {
  read_each(readers, [&](const auto& reader) {
    if (const std::optional<Value> value = find(reader.first)) reader.second(*value);
  });
}

void Record::forbid_both(const std::string& key, const std::string& other, const std::string& advice) const {
  if (find(key) && find(other)) {
    (*this)[other].fail(fmt::format("{} has both '{}' and '{}'; {}", what_, key, other, advice));
  }
}

void Record::lacks(const Location& where, const std::string& cause) const {
  if (!is_whole_) skip_follow_on();
  throw InputError(where, cause);
}

std::size_t type_of(const Value& value, const std::string& what, const std::vector<std::string>& types) {
  if (const std::optional<Value> type = value.field("type")) return type->choice(types);
  for (const Entry& entry : value.entries()) {
    if (const std::string advice = suggestion(entry.key, {"type"}); !advice.starts_with("; expected"))
      throw InputError(entry.where, fmt::format("unknown key '{}' in {}{}", entry.key, what, advice));
  }
  value.fail(fmt::format("{} needs the key 'type': {}", what, format_choices(types)));
}

std::size_t index_of_keyword(const std::string& word, const std::vector<std::string>& keywords) {
  const auto is_meant = [&](const std::string& keyword) { return is_same_word(word, keyword); };
  auto found = std::find(keywords.begin(), keywords.end(), word);
  if (found == keywords.end()) found = std::find_if(keywords.begin(), keywords.end(), is_meant);
  return found - keywords.begin();
}

}  // namespace afdfd
