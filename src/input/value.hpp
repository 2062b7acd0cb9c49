#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "afdfd/core/error.hpp"

namespace afdfd {

class Errors;
struct Entry;
struct YamlNode;
struct YamlTree;

/// A value of a scene file, with its place and the key that it stands under. Keywords and fixed keys may be
/// in any letter case. The scene's own names may not.
class Value {
 public:
  static Value parse_document(const std::string& text, const std::string& file);
  /// A scalar from outside any file.
  static Value from_text(const std::string& text, const Location& where, const std::string& key);

  /// The same, but an unknown or duplicate key within it joins `errors`, and the reading goes on.
  Value reporting_to(Errors& errors) const;
  /// Of the whole document.
  const std::vector<std::string>& doubts() const;

  const Location& where() const { return where_; }
  const std::string& key() const { return key_; }

  bool is_null() const;
  bool is_scalar() const;
  bool is_list() const;
  bool is_map() const;
  bool is(const std::string& keyword) const;
  /// Whether it is a list such as [1,5] or [0,5, 1,5].
  bool looks_like_decimals() const;
  /// Under a fixed key, if this is a map that has it.
  std::optional<Value> field(const std::string& key) const;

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
  friend class Record;
  struct Merging;

  Value() = default;
  Value child(const YamlNode& node, const Location& near, std::string key) const;
  /// As `entries`, but keys that differ only in case are the same key.
  std::vector<Entry> fields() const;
  void collect_entries(Merging& merging) const;
  /// Throws if nothing gathers errors.
  void report(const Location& where, const std::string& cause) const;

  std::shared_ptr<const YamlTree> tree_;
  const YamlNode* node_ = nullptr;
  Errors* errors_ = nullptr;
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
  /// Reads each of these keys that is there, and then throws the errors of all.
  void read_given(
      std::initializer_list<std::pair<const char*, std::function<void(const Value&)>>> readers) const;
  /// Throws if both keys are there.
  void forbid_both(const std::string& key, const std::string& other, const std::string& advice) const;

  /// False after an unknown key that is like none of its own, and so may have been meant as any.
  bool is_whole() const { return is_whole_; }
  /// Throws for a key that is absent. That is no further error unless the record is whole.
  [[noreturn]] void lacks(const Location& where, const std::string& cause) const;

 private:
  void add(Entry entry, const std::string& key);
  void add_unknown(const Entry& entry, const std::vector<std::string>& keys);

  Location where_;
  std::string what_;
  std::vector<Entry> entries_;
  bool is_whole_ = true;
};

/// The index of a map's `type` among some types, which decides what other keys it may have.
std::size_t type_of(const Value& value, const std::string& what, const std::vector<std::string>& types);

/// The index of a word among keywords, in any letter case. Their number if it is none of them.
std::size_t index_of_keyword(const std::string& word, const std::vector<std::string>& keywords);

}  // namespace afdfd
