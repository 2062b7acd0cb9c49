#include "input/value.hpp"

#include <fmt/core.h>
#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <map>
#include <sstream>

#include "core/text.hpp"

namespace afdfd {
namespace {

/// Bounds the work on aliases that refer to themselves or multiply.
constexpr int kMostMerges = 100;

Location located(const YAML::Mark& mark, const Location& near) {
  return mark.is_null() ? near : Location{near.file, mark.line + 1, mark.column + 1};
}

/// yaml-cpp reads a tab in the indentation as something else, or fails elsewhere.
void refuse_tab_indents(const std::string& text, const std::string& file) {
  std::istringstream lines(text);
  int number = 1;
  for (std::string line; std::getline(lines, line); ++number) {
    const std::size_t content = line.find_first_not_of(" \t\r");
    if (line.starts_with('\t') && content != std::string::npos && line[content] != '#') {
      throw InputError({file, number, 1}, "this line is indented with a tab, which YAML forbids; use spaces");
    }
  }
}

}  // namespace

Value::Value(const YAML::Node& node, const Location& near, std::string key)
    : node_(std::make_shared<YAML::Node>(node)),
      where_(node.IsNull() ? near : located(node.Mark(), near)),
      key_(std::move(key)) {}

Value Value::parse_document(const std::string& text, const std::string& file) {
  const Location start{file, 1, 1};
  const bool is_json = text.find('{') == text.find_first_not_of(" \t\r\n");
  if (!is_json) refuse_tab_indents(text, file);
  std::vector<YAML::Node> documents;
  try {
    documents = YAML::LoadAll(text);
  } catch (const YAML::Exception& error) {
    throw InputError(
        located(error.mark, start),
        fmt::format("this is not valid YAML: {}; check the indentation, brackets and quotes at or before "
                    "this place",
                    error.msg));
  }
  documents = {documents.begin(), std::find_if(documents.rbegin(), documents.rend(), [](const auto& d) {
                                    return !d.IsNull();
                                  }).base()};
  if (documents.empty())
    throw InputError(start, "the scene is empty; it needs 'frequency', 'domain' and 'sources'");
  if (documents.size() > 1) {
    throw InputError(located(documents[1].Mark(), start),
                     "a second YAML document starts here; keep one scene to a file");
  }
  return {documents[0], start, "scene"};
}

Value Value::from_text(const std::string& text, const Location& where, const std::string& key) {
  return {YAML::Node(text), where, key};
}

bool Value::is_null() const { return node_->IsNull(); }
bool Value::is_scalar() const { return node_->IsScalar(); }
bool Value::is_list() const { return node_->IsSequence(); }
bool Value::is_map() const { return node_->IsMap(); }

const std::string& Value::text() const {
  if (is_null()) fail(fmt::format("'{}' has no value", key_));
  if (!is_scalar())
    fail(fmt::format("'{}' must be a single value here, not a {}", key_, is_list() ? "list" : "map"));
  return node_->Scalar();
}

bool Value::flag() const {
  bool result = false;
  if (!YAML::convert<bool>::decode(*node_, result)) fail(fmt::format("'{}' must be true or false", key_));
  return result;
}

std::size_t Value::choice(const std::vector<std::string>& keywords) const {
  const auto found = std::find(keywords.begin(), keywords.end(), text());
  if (found == keywords.end())
    fail(fmt::format("unknown {} '{}'{}", key_, text(), suggestion(text(), keywords)));
  return found - keywords.begin();
}

std::vector<Value> Value::items() const {
  if (!is_list() && !is_null())
    fail(fmt::format("'{}' must be a list, in [ ] or with a '- ' before each item", key_));
  std::vector<Value> result;
  for (const YAML::Node& item : *node_) result.push_back({item, where_, key_});
  return result;
}

std::vector<Value> Value::items(std::size_t count, const std::string& form) const {
  if (!is_list() || node_->size() != count) {
    const bool too_many = is_list() && node_->size() > count;
    fail(fmt::format(
        "'{}' must be a list of {} values, {}{}", key_, count, form,
        too_many ? "; write decimals with a point, and quote an expression that holds a comma" : ""));
  }
  return items();
}

std::vector<Value> Value::one_or_more() const {
  if (is_list() && node_->size() == 0) fail(fmt::format("'{}' is an empty list", key_));
  return is_list() ? items() : std::vector{*this};
}

std::vector<Entry> Value::entries() const {
  std::vector<Entry> result;
  int merges_left = kMostMerges;
  collect_entries(result, merges_left);
  return result;
}

void Value::collect_entries(std::vector<Entry>& entries, int& merges_left) const {
  if (!is_map() && !is_null()) fail(fmt::format("'{}' must be a map of 'key: value' pairs", key_));
  const auto outranking = std::ssize(entries);
  std::map<std::string, int> line_of;
  std::vector<Value> merged;
  for (const auto& pair : *node_) {
    const Location place = located(pair.first.Mark(), where_);
    if (!pair.first.IsScalar()) throw InputError(place, "a key must be plain text");
    const std::string key = pair.first.Scalar();
    if (const auto [first, is_new] = line_of.emplace(key, place.line); !is_new) {
      throw InputError(place, fmt::format("duplicate key '{}', first given on line {}; remove or rename one",
                                          key, first->second));
    }
    const Value value(pair.second, place, key);
    if (key == "<<") {
      merged = value.is_list() ? value.items() : std::vector{value};
    } else if (std::none_of(entries.begin(), entries.begin() + outranking,
                            [&](const Entry& e) { return e.key == key; })) {
      entries.push_back({key, place, value});
    }
  }
  for (const Value& source : merged) {
    if (--merges_left < 0) fail("these merge keys refer to themselves, or to too many maps");
    source.collect_entries(entries, merges_left);
  }
}

void Value::fail(const std::string& cause) const { throw InputError(where_, cause); }

Record::Record(const Value& value, std::string what, const std::vector<std::string>& keys)
    : where_(value.where()), what_(std::move(what)), entries_(value.entries()) {
  for (const Entry& entry : entries_) {
    if (std::find(keys.begin(), keys.end(), entry.key) != keys.end()) continue;
    std::string advice = suggestion(entry.key, keys);
    if (entry.key.find(':') != std::string::npos) {
      advice = "; put a space after the colon";
    } else if (entry.value.is_null() && entry.key.find_first_of("0123456789)") != std::string::npos) {
      advice = "; write decimals with a point, and quote an expression that holds a comma";
    }
    throw InputError(entry.where, fmt::format("unknown key '{}' in {}{}", entry.key, what_, advice));
  }
}

std::optional<Value> Record::find(const std::string& key) const {
  const auto found =
      std::find_if(entries_.begin(), entries_.end(), [&](const Entry& e) { return e.key == key; });
  return found == entries_.end() ? std::nullopt : std::optional(found->value);
}

Value Record::operator[](const std::string& key) const {
  if (std::optional<Value> value = find(key)) return *value;
  throw InputError(where_, fmt::format("{} needs the key '{}'", what_, key));
}

void Record::forbid_both(const std::string& key, const std::string& other, const std::string& advice) const {
  if (find(key) && find(other)) {
    (*this)[other].fail(fmt::format("{} has both '{}' and '{}'; {}", what_, key, other, advice));
  }
}

std::size_t type_of(const Value& value, const std::string& what, const std::vector<std::string>& types) {
  for (const Entry& entry : value.entries()) {
    if (entry.key == "type") return entry.value.choice(types);
  }
  value.fail(fmt::format("{} needs the key 'type': {}", what, format_choices(types)));
}

}  // namespace afdfd
