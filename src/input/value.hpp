#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "afdfd/core/error.hpp"

namespace YAML {  // NOLINT(readability-identifier-naming): the library's own name
class Node;
}

namespace afdfd {

struct Entry;

/// A value of a scene file, with its place and the key that it stands under.
class Value {
 public:
  static Value parse_document(const std::string& text, const std::string& file);
  /// A scalar from outside any file.
  static Value from_text(const std::string& text, const Location& where, const std::string& key);

  const Location& where() const { return where_; }
  const std::string& key() const { return key_; }

  bool is_null() const;
  bool is_scalar() const;
  bool is_list() const;
  bool is_map() const;

  // These throw InputError for a value of another shape.
  const std::string& text() const;
  bool flag() const;
  /// The index of the value among some keywords.
  std::size_t choice(const std::vector<std::string>& keywords) const;
  /// An empty value is an empty list.
  std::vector<Value> items() const;
  /// The items of a list that is not empty, or else the value itself.
  std::vector<Value> one_or_more() const;
  /// `form` shows what is expected, as in "[x, y, z]".
  std::vector<Value> items(std::size_t count, const std::string& form) const;
  /// In the file's order, with merge keys expanded. A duplicate key is an error. An empty value is an empty
  /// map.
  std::vector<Entry> entries() const;

  [[noreturn]] void fail(const std::string& cause) const;

 private:
  Value(const YAML::Node& node, const Location& near, std::string key);
  void collect_entries(std::vector<Entry>& entries, int& merges_left) const;

  std::shared_ptr<const YAML::Node> node_;
  Location where_;
  std::string key_;
};

struct Entry {
  std::string key;
  Location where;
  Value value;
};

/// A map with a fixed set of keys. Any other is an error.
class Record {
 public:
  /// `what` names it in messages, as in "material 'glass'".
  Record(const Value& value, std::string what, const std::vector<std::string>& keys);

  const Location& where() const { return where_; }
  std::optional<Value> find(const std::string& key) const;
  /// Of a key that must be there.
  Value operator[](const std::string& key) const;
  /// Throws if both keys are there.
  void forbid_both(const std::string& key, const std::string& other, const std::string& advice) const;

 private:
  Location where_;
  std::string what_;
  std::vector<Entry> entries_;
};

/// The index of a map's `type` among some types, which decides what other keys it may have.
std::size_t type_of(const Value& value, const std::string& what, const std::vector<std::string>& types);

}  // namespace afdfd
